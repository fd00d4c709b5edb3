"""The manual opens from the page, with its pictures and links, and without a network."""

import re
from urllib.parse import unquote, urljoin, urlsplit

import pytest

from dhw_fmu.ui import manual


def test_every_link_and_picture_within_the_manual_leads_somewhere():
    pages = {
        f"/help/{name}": manual.content(name)[0].decode()
        for name in manual.files()
        if name.endswith(".md")
    }
    assert "<table>" in pages["/help/docs/page.md"]
    for address, html in pages.items():
        for tag, link in re.findall(r'<(a|img) (?:href|src)="([^"]*)"', html):
            target = urlsplit(urljoin(address, link))
            if target.netloc:
                assert tag == "a", f"{address} needs the network for {link}"
                continue
            assert unquote(target.path).removeprefix("/help/") in manual.files(), (address, link)
            if target.fragment and target.path in pages:
                assert f'id="{unquote(target.fragment)}"' in pages[target.path], (address, link)


def test_only_the_users_pages_are_served(client):
    assert client.request("GET", "/help/docs/page.png").getheader("Content-Type") == "image/png"
    for name in ("pyproject.toml", "docs/../pyproject.toml", "docs/maintainers/page.md"):
        assert client.request("GET", f"/help/{name}").status == 404


@pytest.mark.slow
def test_help_opens_from_the_page_in_its_language(visit):
    for locale in ("en", "de"):
        user = visit(locale=locale)
        with user.page.context.expect_page() as opened:
            user.clicks("Help")
        opened.value.wait_for_load_state()
        assert opened.value.get_attribute("html", "lang") == locale
        assert opened.value.evaluate("[...document.images].every(one => one.naturalWidth)")
        assert opened.value.locator("main h1").count() == 1

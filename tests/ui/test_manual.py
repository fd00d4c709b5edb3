"""The manual opens from the page, with its pictures and links, and without a network."""

import re
from urllib.parse import unquote, urljoin, urlsplit

import pytest
from helpers.page_visitor import guides_of_the_page

from dhw_fmu.ui import manual
from dhw_fmu.ui.messages import say

PAGES_OF_1_2 = """
README architecture commands districts energyplus files fit fmpy fmu from-dhwcalc install method
model-file modelica other-tools page performance platforms presets reading report simulink sizing
stores trnsys tutorial tutorial.de upgrading validation which-model
"""
PICTURES_OF_1_2 = """
energyplus.svg page.de.png page.png sizing.svg tutorial-draws.de.png tutorial-draws.png
tutorial-store.de.png tutorial-store.png which-model.svg
"""


def fetched(client, address):
    """What a browser ends up with. It must hold the heading that the address names."""
    path, _, anchor = address.partition("#")
    response = client.request("GET", path)
    if target := response.getheader("Location"):
        return fetched(client, target)
    assert response.status == 200, address
    assert not anchor or f'id="{anchor}"' in response.content.decode(), address
    return response.content


def test_every_link_and_picture_within_the_manual_leads_somewhere():
    pages = {
        f"/help/{name}": manual.content(name)[0].decode()
        for name in manual.files()
        if name.endswith(".md")
    }
    assert "<table>" in pages["/help/docs/sizing.md"]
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


def test_every_address_of_version_1_2_still_leads_to_its_content(client):
    names = [*(f"{page}.md" for page in PAGES_OF_1_2.split()), *PICTURES_OF_1_2.split()]
    contents = {name: fetched(client, f"/help/docs/{name}") for name in names}
    for name, words in (("upgrading", "1.1"), ("platforms", "Wine"), ("report", "--figure")):
        assert words in contents[f"{name}.md"].decode()


def test_each_guide_of_the_page_opens_and_is_german_where_the_german_page_says_so(client):
    assert {"page.md", "sizing.md"} <= guides_of_the_page()
    for guide in guides_of_the_page():
        assert b'<html lang="en">' in fetched(client, f"/help/docs/{guide}")
        if say(guide, "de") != guide:
            assert b'<html lang="de">' in fetched(client, f"/help/docs/{say(guide, 'de')}")


@pytest.mark.slow
def test_help_opens_from_the_page_in_its_language(visit):
    for locale, heading in (("en", "The page"), ("de", "Die Oberfläche")):
        user = visit(locale=locale)
        with user.page.context.expect_page() as opened:
            user.clicks("Help")
        opened.value.wait_for_load_state()
        assert opened.value.get_attribute("html", "lang") == locale
        assert opened.value.evaluate("[...document.images].every(one => one.naturalWidth)")
        assert opened.value.inner_text("main h1") == heading
    for tool, text in (("Report", "Anleitung"), ("TRNSYS", "Anleitung (englisch)")):
        user.clicks(tool)
        assert user.reads("dialog h2 a") == text
        user.page.keyboard.press("Escape")


@pytest.mark.parametrize(("page", "first"), [("page.md", "Contents"), ("page.de.md", "Oberfläche")])
def test_the_bar_is_in_the_language_of_the_page(page, first):
    bar = manual.content(f"docs/{page}")[0].decode().partition("</nav>")[0]
    labels = re.findall(r"<a [^>]*>(.*?)</a>", bar)
    assert labels[0] == first and ("Contents" in labels) == (first == "Contents")

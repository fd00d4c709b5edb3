import pytest
from helpers.page_visitor import Client, Visitor, serving


@pytest.fixture(scope="session")
def address():
    with serving() as served:
        yield served


@pytest.fixture
def client(address):
    return Client(address)


@pytest.fixture
def visit(browser, address):
    """Opens the page as a new user. A console error or a request elsewhere fails the test."""
    visitors = []

    def open_page(at=address, **context):
        visitors.append(Visitor(browser.new_context(**context), at))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
        assert visitor.faults == []

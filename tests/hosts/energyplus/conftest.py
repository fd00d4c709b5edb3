import pytest
from helpers.files import saved


@pytest.fixture
def convert(cli):
    def run(text, *options, output="new/out.idf"):
        outcome = cli("energyplus", saved("old/in.idf", text), "-o", output, *options)
        assert outcome.status == 0, outcome.err
        return outcome

    return run

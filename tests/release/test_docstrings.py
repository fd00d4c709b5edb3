"""help() is enough for each public name, and its example is right."""

import doctest
import inspect

import pytest

import dhw_fmu


@pytest.mark.parametrize("name", sorted(set(dhw_fmu.__all__) - {"__version__"}))
def test_the_examples_run_and_every_argument_is_named(name):
    public = getattr(dhw_fmu, name)
    assert ">>>" in public.__doc__
    for test in doctest.DocTestFinder().find(public):
        assert doctest.DocTestRunner().run(test).failed == 0
    if inspect.isfunction(public):
        assert [
            key for key in inspect.signature(public).parameters if key not in public.__doc__
        ] == []
        assert "Returns" in public.__doc__

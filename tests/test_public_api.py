"""Everything in `asp_console.__all__` is documented, and every documented example is true."""

import dataclasses
import doctest
import inspect
import re

import pytest

import asp_console

PUBLIC = {name: getattr(asp_console, name) for name in asp_console.__all__}
FUNCTIONS = [name for name, public in PUBLIC.items() if inspect.isfunction(public)]
DATA_CLASSES = [name for name, public in PUBLIC.items() if dataclasses.is_dataclass(public)]
# Six lines of a terminal.
MAX_SIGNATURE_LENGTH = 480

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")


def section(public, heading):
    """Return the indented lines below a heading of the docstring, or "" if there are none."""
    found = re.search(rf"^{heading}:((?:\n+ .*)*)", inspect.getdoc(public), re.MULTILINE)
    return found[1] if found else ""


def entries(public, heading):
    """Return the names that a section of the docstring describes."""
    return re.findall(r"^    (\w+):\s+\S", section(public, heading), re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_each_argument_once(name):
    arguments = inspect.signature(PUBLIC[name]).parameters
    assert sorted(entries(PUBLIC[name], "Args")) == sorted(arguments)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_result_its_errors_and_an_example(name):
    assert section(PUBLIC[name], "Returns")
    assert "InputError" in entries(PUBLIC[name], "Raises")
    assert ">>>" in section(PUBLIC[name], "Example")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signature_is_short(name):
    signature = str(inspect.signature(PUBLIC[name]))
    assert len(signature) <= MAX_SIGNATURE_LENGTH
    assert not re.search(r"(asp_console|collections|typing)\.", signature)


@pytest.mark.slow
@pytest.mark.parametrize("name", DATA_CLASSES)
def test_a_class_documents_each_field(name):
    fields = {field.name for field in dataclasses.fields(PUBLIC[name])}
    public_fields = {field for field in fields if not field.startswith("_")}
    assert public_fields - set(entries(PUBLIC[name], "Attributes")) == set()


def test_a_setting_is_documented_by_its_help_text():
    assert {"time_limit", "look_ahead", "overtake"} <= set(entries(asp_console.simulate, "Args"))


def examples():
    """Return a test case for each public docstring that has examples, methods included."""
    finder = doctest.DocTestFinder()
    found = doctest.DocTestFinder(recurse=False).find(asp_console, globs={})
    for name, public in PUBLIC.items():
        found += finder.find(public, name, globs={})
    return [pytest.param(test, id=test.name) for test in found if test.examples]


@pytest.mark.slow
@pytest.mark.parametrize("example", examples())
def test_an_example_gives_the_output_shown(example):
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    result = runner.run(example, out=report.append)
    assert not result.failed, "".join(report)

import pytest


@pytest.fixture
def start():
    """Opens asp in a real terminal, which skips the test where there is none."""
    from tests.console.terminal import Terminal

    terminals = []

    def open_terminal(*words, **settings):
        terminals.append(Terminal(*words, **settings))
        return terminals[-1]

    yield open_terminal
    for terminal in terminals:
        terminal.child.close(force=True)

"""The real program in a pseudo-terminal, with the screen that a person would see."""

import os
import time

import pytest

from tests.running import ASP, environment

if os.name != "posix":
    pytest.skip("needs a POSIX pseudo-terminal", allow_module_level=True)

import pexpect
import pyte


class Terminal:
    def __init__(self, *words, columns=80, rows=24, **variables):
        variables = {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", **variables}
        self.screen = pyte.Screen(columns, rows)
        self._stream = pyte.Stream(self.screen)
        self.raw = ""
        self.child = pexpect.spawn(
            ASP[0],
            [*ASP[1:], *words],
            env=environment(**variables),
            dimensions=(rows, columns),
            encoding="utf-8",
        )
        self.child.delaybeforesend = None

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.lines)

    def _read(self):
        data = self.child.read_nonblocking(65536, timeout=0.05)
        self.raw += data
        self._stream.feed(data)

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.text
            try:
                self._read()
            except pexpect.TIMEOUT:
                pass
            except pexpect.EOF:
                raise AssertionError(self.text) from None

    def see(self, text):
        self.until(lambda: text in self.text)

    def send(self, keys):
        self.child.send(keys)

    def _prompts(self):
        # Each prompt turns bracketed paste on, once it has the terminal in raw mode.
        return self.raw.count("\x1b[?2004h")

    def ready(self):
        self.see("Ctrl-D leaves")
        return self

    def press(self, keys):
        """Sends keys that end a prompt, and waits for the next one to be drawn."""
        before = self._prompts()
        self.send(keys)
        self.until(lambda: self._prompts() > before and self.raw.endswith("\x1b[?25h"))

    def type(self, *lines):
        for line in lines:
            self.press(line + "\r")

    def paste(self, text):
        self.press(f"\x1b[200~{text}\x1b[201~")

    def exit_status(self):
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            try:
                self._read()
            except pexpect.TIMEOUT:
                pass
            except pexpect.EOF:
                break
        self.child.close()
        assert "Traceback" not in self.raw
        return self.child.exitstatus

"""Every published figure is a test, from the list that `asp verify` prints."""

import shutil
from fractions import Fraction

import pytest

from asp_console.analysis.published import Figure
from asp_console.console.commands import verify
from asp_console.model.matrix import Matrix
from tests.running import TRANSCRIPTS, asp, asp_json, dialogue

FIGURES = verify.all_figures()


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: f"{figure.source} {figure.name}")
def test_published_figure(figure):
    known_errata = {"V(2,1,2)", "NEXT(2,1,2)", "NEXT(1,1,2)", "NEXT(1,2,1)"}
    assert figure.status == ("erratum" if figure.name in known_errata else "same")


def test_verify_covers_every_case_and_passes():
    data = asp_json("verify")
    cases = {f"Case {c}.{n}" for c, last in ((4, 9), (5, 5), (6, 6)) for n in range(1, last + 1)}
    assert data["ok"]
    assert cases | {"Table E.4", "Sec. 4.2", "App. C"} < {f["source"] for f in data["figures"]}
    assert "4 known errata, 0 different." in dialogue("VERIFY")


def test_verify_fails_when_a_solver_is_wrong(monkeypatch):
    gap = Matrix.gap
    monkeypatch.setattr(Matrix, "gap", lambda self, i, j: gap(self, i, j) + ((i, j) == (1, 2)))
    status, out, _ = asp("verify")
    assert status == 1
    assert any(line.startswith("Case 4.7") and "differs" in line for line in out.splitlines())


def test_verify_fails_when_a_table_is_not_reproduced(monkeypatch, tmp_path):
    tables = {f"E{n}": tmp_path / f"e{n}.txt" for n in range(1, 5)}
    for path in tables.values():
        shutil.copy(TRANSCRIPTS / path.name, path)
    tables["E2"].write_text(tables["E2"].read_text().replace("500550", "500551"))
    monkeypatch.setattr(verify, "bundled_transcripts", lambda: tables)
    status, out, _ = asp("verify")
    assert (status, out.count("differs")) == (1, 1)


@pytest.mark.parametrize(
    ("computed", "status"), [(8549, "differs"), (8550, "same"), (8699, "same"), (8700, "differs")]
)
def test_a_quotient_may_be_rounded_or_truncated_but_no_more(computed, status):
    assert Figure("", "", "8.6e3", Fraction(computed)).status == status

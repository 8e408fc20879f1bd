"""`asp verify`: every figure of the scan is reproduced, and a wrong result is noticed."""

import re
import shutil
from fractions import Fraction

import pytest

from asp_console.common.matrix import Matrix
from asp_console.report import solver, verify
from asp_console.report.analysis.published import Figure
from asp_console.report.fast.value_table import ValueTable
from tests.running import TRANSCRIPTS, asp, asp_json, dialogue

PARTS = verify.all_figures()
ERRATA = [figure for part in PARTS.values() for figure in part if figure.erratum]


@pytest.mark.parametrize("part", PARTS)
def test_every_figure_is_reproduced(part):
    assert PARTS[part]
    assert [figure for figure in PARTS[part] if figure.status == "differs"] == []


def test_the_misread_cells_are_errata_with_both_values():
    rows = asp_json("verify --errata")["figures"]
    misread = [row for row in rows if row["source"] in ("Table E.1", "Table E.2")]
    assert " ".join(f"{row['published']}>{row['computed']}" for row in misread) == (
        "3>2 2>3 98000>90000 878>870 568250>508250 208500>200500 98000>90000 969750>909750 "
        "948>908 1856850>1850850 6>5"
    )
    assert misread[2]["reason"] == "758550 - 668550 = 90000"
    assert {row["status"] for row in rows} == {"erratum"}


@pytest.mark.slow
def test_errata_have_their_cause_and_are_grouped_by_it():
    rows = asp_json("verify --errata")["figures"]
    causes = {(row["source"], row["figure"]): row["cause"] for row in rows}
    assert {name: cause for (source, name), cause in causes.items() if source == "Sec. 6.1"} == {
        "NEXT(1,1,2)": "tie",
        "NEXT(1,2,1)": "tie",
        "V(2,1,2)": "author's slip",
        "NEXT(2,1,2)": "author's slip",
    }
    assert {row["cause"] for row in rows if row["source"] == "Table E.1"} == {"misread digit"}
    assert {row["cause"] for row in rows if row["source"] == "Table E.4"} == {"slipped row"}
    out = asp("verify --errata").out
    marks = ["Misread digits (", "98000", "Slipped rows (", "472500", "not errors", "V(2,1,2)"]
    assert sorted(marks, key=out.index) == marks
    assert all(row["figure"] in out for row in rows)


def test_the_arithmetic_of_each_erratum_is_right():
    checked = 0
    for figure in ERRATA:
        assert figure.published not in ("", figure.expected)
        for sum_, result in re.findall(r"(\d+(?: [-+x] \d+)+) = (\d+)", figure.erratum.reason):
            assert eval(sum_.replace("x", "*")) == int(result)
            checked += 1
        if figure.source.startswith("Table"):
            assert figure.erratum.reason.endswith(f" {figure.expected}")
    assert checked > 35


@pytest.mark.parametrize("number", range(1, 5))
def test_no_measure_of_a_stage_is_left_out(number):
    stages = (TRANSCRIPTS / f"e{number}.txt").read_text().count("\nSTAGE")
    assert sum("stage" in figure.name for figure in PARTS[f"Table E.{number}"]) == 9 * stages


@pytest.mark.slow
def test_what_the_report_only_draws_or_lacks_is_counted_apart():
    data = asp_json("verify")
    rows = {(row["source"], row["figure"]): row for row in data["figures"]}
    cases = {f"Case {c}.{n}" for c, last in ((4, 9), (5, 5), (6, 6)) for n in range(1, last + 1)}
    assert data["ok"]
    assert cases | {"Table E.4", "Sec. 4.2", "App. C"} < {source for source, _ in rows}
    for place in ("Table E.2", "stage 14 REST"), ("Fig. 5.6", "LLT at MPS 1"), ("Case 4.5", "TPD"):
        assert (rows[place]["published"], rows[place]["status"]) == ("", "unpublished")
    published = sum(row["published"] != "" for row in data["figures"])
    assert f"\n{published} published figures: " in dialogue("VERIFY")


def on_a_screen(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    status, out, _ = asp("verify --format table")
    return status, out


@pytest.mark.slow
def test_a_screen_gets_the_verdict_and_a_pipe_every_figure(monkeypatch):
    _, out = on_a_screen(monkeypatch)
    assert sum(len(line) // 80 + 1 for line in out.splitlines()) < 22
    assert all(part in out for part in PARTS)
    assert "asp verify --errata" in out
    assert len(asp("verify").out.splitlines()) > sum(map(len, PARTS.values()))


def differing(monkeypatch):
    status, out = on_a_screen(monkeypatch)
    assert status == 1
    return set(re.findall(r"^DIFFERS: ([^,]+),", out, re.MULTILINE))


@pytest.mark.slow
def test_a_second_too_many_is_noticed(monkeypatch):
    gap = Matrix.gap
    monkeypatch.setattr(Matrix, "gap", lambda self, i, j: gap(self, i, j) + ((i, j) == (1, 2)))
    assert {"Case 4.7", *(f"Table E.{n}" for n in range(1, 5))} < differing(monkeypatch)


@pytest.mark.slow
def test_a_solver_that_only_lands_in_groups_is_noticed(monkeypatch):
    """Its plans keep every rule, so only the report's figures can tell."""
    identify = ValueTable.identify

    def in_groups(self, start, counts):
        best = identify(self, start, counts)
        return sorted(best, key=best.index)

    monkeypatch.setattr(ValueTable, "identify", in_groups)
    found = differing(monkeypatch)
    assert {"Table E.1", "Table E.3", "Case 4.7"} < found
    assert "Table E.4" not in found


@pytest.mark.slow
def test_a_solver_with_too_narrow_an_mps_is_noticed(monkeypatch):
    best = solver.best_sequence

    def narrower(task, start, band=None):
        return best(task, start, band and band._replace(mps=max(band.mps - 1, 0)))

    monkeypatch.setattr(solver, "best_sequence", narrower)
    assert {"Table E.2", "Case 5.3", "Fig. 5.7"} < differing(monkeypatch)


@pytest.mark.slow
def test_only_the_input_of_a_transcript_counts(monkeypatch, tmp_path):
    tables = {f"E{n}": tmp_path / f"e{n}.txt" for n in range(1, 5)}
    for path in tables.values():
        shutil.copy(TRANSCRIPTS / path.name, path)
    tables["E1"].write_text(tables["E1"].read_text().replace("758550", "758551"))
    tables["E2"].write_text(tables["E2"].read_text().replace("CALL CPS", "LOGOFF"))
    monkeypatch.setattr(verify, "bundled_transcripts", lambda: tables)
    assert differing(monkeypatch) == {"Table E.2"}


@pytest.mark.parametrize(
    ("computed", "status"), [(8549, "differs"), (8550, "same"), (8699, "same"), (8700, "differs")]
)
def test_a_quotient_may_be_rounded_or_truncated_but_no_more(computed, status):
    assert Figure("", "", "8.6e3", Fraction(computed)).status == status

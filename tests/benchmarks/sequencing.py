"""The report's problems against the compiled recursion and two peers.

python -m tests.benchmarks.sequencing
"""

import compileall
import random
import subprocess
import sys
import tempfile
import tracemalloc
from functools import cache, partial
from pathlib import Path

from asp_console import solve
from asp_console.common.matrix import Matrix
from asp_console.report.fast.task import Task
from asp_console.report.fast.value_table import ValueTable
from asp_console.report.plan import plan_sequences
from asp_console.report.problem import Objective, Problem
from tests.benchmarks.instances import baseline_data
from tests.benchmarks.measure import Scoreboard, fastest, in_turns, peak_megabytes
from tests.report import referee
from tests.running import ROOT, TRANSCRIPTS

TABLE_SIZES = [(3, 100), (4, 50), (5, 20), (6, 10)]


def whole_table(size, each, objective=2):
    matrix, passengers = baseline_data(size)
    planes = (each,) * size
    problem = Problem(Matrix.of(matrix), tuple(passengers), Objective(objective), planes, (2,))
    return plan_sequences(problem, ValueTable(Task.of(problem, planes)).identify(2, planes)).value


def answer(size, each, **options):
    return solve(*baseline_data(size), start=2, planes=[each] * size, **options).value


def own_process(call):
    return [sys.executable, "-c", f"from tests.benchmarks.sequencing import *; {call}"]


def tables(board, program, baseline):
    for size, each in TABLE_SIZES:
        name = f"{size}x{each}"
        theirs, expected = baseline(size, each)
        seconds, value = fastest(partial(whole_table, size, each))
        board.ratio(f"table {name}", seconds, theirs, "baseline", 1.5)
        board.agree(name, value, expected, answer(size, each))
        ours = peak_megabytes(own_process(f"whole_table({size}, {each})"))
        limit = peak_megabytes([program, size, each])
        measured = f"{ours:.0f} MB, baseline {limit:.0f} MB"
        board.target(f"table {name} memory", measured, "<= baseline + 60 MB", ours <= limit + 60)
        llt = partial(answer, size, each, objective=1)
        by_time, table = in_turns([llt, partial(whole_table, size, each)], 10)
        board.ratio(f"LLT {name}", by_time, table, "table", 1)
        board.agree(f"LLT {name}", llt(), whole_table(size, each, 1))


def against_peers(board, baseline):
    import didppy

    from tests.benchmarks import peers

    for size, each in [(3, 50), (4, 20), (5, 10), (6, 10)]:
        name, problem = f"{size}x{each}", (*baseline_data(size), 2, [each] * size)
        seconds, value = fastest(partial(answer, size, each))
        runs = [fastest(partial(peers.didp, *problem, 60, s)) for s in (didppy.CAASDy, didppy.CABS)]
        theirs, their_value = min((time, cost) for time, (cost, proved) in runs if proved)
        board.ratio(f"answer {name}", seconds, theirs, "DIDPPy", 1 / 5)
        board.agree(name, value, their_value, baseline(size, each)[1])
        found, proved = peers.cp_sat(*problem, 10)
        board.note(f"answer {name}", f"CP-SAT in 10 s: {found}, proved {proved}; optimum {value}")
        if found is not None and (proved or found < value):
            board.agree(f"CP-SAT {name}", value, found)
    board.agree("CP-SAT 3x3", (answer(3, 3), True), peers.cp_sat(*baseline_data(3), 2, [3] * 3, 60))


def large(board, baseline):
    seconds, value = fastest(partial(answer, 6, 20))
    board.ratio("answer 6x20", seconds, baseline(6, 20)[0], "baseline", 1 / 20)
    board.agree("6x20", value, baseline(6, 20)[1], 97300650)
    seconds, value = fastest(partial(answer, 5, 50))
    board.ratio("answer 5x50", seconds, baseline(4, 50)[0], "baseline 4x50", 20)
    board.agree("5x50", value, 499918500)
    peak = peak_megabytes(own_process("answer(5, 50)"))
    board.target("answer 5x50 memory", f"{peak:.0f} MB", "<= 2000 MB", peak <= 2000)
    seconds, value = fastest(partial(answer, 5, 50, objective=1))
    board.note("LLT 5x50", f"{seconds * 1e3:.1f} ms, value {value}")
    dual, table = in_turns([partial(answer, 4, 20, runways=2), partial(whole_table, 4, 20)], 20)
    board.ratio("two runways 4x20", dual, table, "table", 2)


def shifting(board, baseline):
    figures = []
    for length in (1000, 10000):
        queue = random.Random(length).choices(range(1, 7), k=length)
        work = partial(solve, *baseline_data(6), start=2, sequence=queue, mps=3)
        seconds, plan = fastest(work)
        tracemalloc.start()
        work()
        figures.append((seconds, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
        if length == 1000:
            sys.setrecursionlimit(10000)
            planes = [queue.count(x) for x in range(1, 7)]
            expected, _ = referee.recursion(*baseline_data(6), 2, 2, planes, queue, 3)
            board.agree("CPS 1,000", plan.value, expected)
    (short, small), (long, big) = figures
    board.ratio("CPS 1,000", short, baseline(4, 50)[0], "baseline 4x50", 1)
    board.ratio("CPS 10,000", long, short, "1,000", 12)
    measured = f"{big:.1f} MB, 1,000 {small:.2f} MB: {big / small:.1f}x"
    board.target("CPS 10,000 memory", measured, "<= 12x", big <= 12 * small)


def start_up(board):
    lines = (TRANSCRIPTS / "e1.txt").read_text().splitlines(keepends=True)
    typed = "".join(line[2:] for line in lines if line.startswith("> ")).encode()
    commands = [Path(sys.executable).with_name("asp")], [sys.executable, "-c", "import numpy"]
    runs = [partial(subprocess.check_output, command, input=typed) for command in commands]
    # Installing compiles the package, as it did NumPy; a checkout may not be compiled yet.
    compileall.compile_dir(ROOT / "asp_console", quiet=1)
    ours, numpy = in_turns(runs, 30)
    board.ratio("Table E.1 through asp", ours, numpy, "import numpy", 1.6)


def other_matrices(board):
    """No target: how the search does where its bounds are looser than on the baseline's matrix."""
    for matrix, passengers, each in [
        ("report-b", [300, 150, 100], 1000),
        ("icao", [500, 300, 150, 10], 100),
        ("recat-eu", [500, 350, 250, 160, 90, 10], 20),
        ("recat-eu", [500, 350, 250, 160, 90, 10], 50),
    ]:
        planes = [each] * len(passengers)
        tpd, llt = (
            fastest(partial(solve, matrix, passengers, objective=z, start=2, planes=planes))[0]
            for z in (2, 1)
        )
        board.note(
            f"{matrix} {len(planes)}x{each}", f"TPD {tpd * 1e3:.0f} ms, LLT {llt * 1e3:.0f} ms"
        )


def main():
    board = Scoreboard()
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "lexicographic"), Path(__file__).with_name("lexicographic.c")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)

        @cache
        def baseline(size, each):
            """(seconds by its own clock, value)"""
            repeats = 1 if (size, each) == (6, 20) else 5
            command = [program, str(size), str(each)]
            runs = [subprocess.check_output(command).split() for _ in range(repeats)]
            return min((float(seconds), int(value)) for value, _, seconds in runs)

        tables(board, program, baseline)
        large(board, baseline)
        shifting(board, baseline)
        start_up(board)
        other_matrices(board)
        against_peers(board, baseline)
    return min(board.failures, 1)


if __name__ == "__main__":
    sys.exit(main())

"""Compiles and runs the eight standalone forms of each grammar, with warnings as errors.

Each must agree with `foresee accepts`, and all eight on where they reject.

Usage: standalone.py FORESEE GRAMMAR...
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = {"rust": ".rs", "c": ".c", "java": ".java", "python": ".py"}
C_FLAGS = ["-std=c99", "-O1", "-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"]
DEEP = 20_000


@dataclass
class Program:
    language: str
    source: Path

    def build(self) -> None:
        binary = self.source.with_suffix("")
        if self.language == "rust":
            run("rustc", "-Dwarnings", self.source, "-o", binary)
        elif self.language == "c":
            run("cc", *C_FLAGS, self.source, "-o", binary)

    def judge(self, text: str) -> list[str]:
        call: list[str | Path] = [self.source.with_suffix("")]
        if self.language == "java":
            package = self.source.parent
            call = ["java", "-cp", package.parent, f"{package.name}.Parser"]
        elif self.language == "python":
            call = [sys.executable, "-Werror", self.source]
        return run(*call, stdin=text).splitlines()


def run(*call: str | Path, stdin: str = "") -> str:
    done = subprocess.run(
        call, input=stdin, capture_output=True, encoding="utf-8", timeout=300, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, call))} failed:\n{done.stdout[-4000:]}{done.stderr}")
    return done.stdout


def emit(foresee: str, grammar: str, stem: Path) -> list[Program]:
    programs = []
    for language, backend in itertools.product(SUFFIXES, ["descent", "table"]):
        code = run(foresee, "emit", grammar, "--standalone", language, "--backend", backend)
        source = stem.with_name(f"{stem.name}_{backend}_{language}{SUFFIXES[language]}")
        if language == "java":
            # A package for each lets one call of javac compile them all.
            code = f"package {source.stem};\n{code}"
            source = source.with_suffix("") / "Parser.java"
            source.parent.mkdir()
        source.write_text(code, encoding="utf-8")
        programs.append(Program(language, source))
    return programs


def inputs(foresee: str, grammar: str) -> list[list[str]]:
    """Sentences, sentences with one mistake, and every short row of terminals."""
    sample = run(foresee, "sample", grammar, "--random", "150", "--json")
    sentences: list[list[str]] = json.loads(sample)["sentences"]
    terminals = sorted({token for sentence in sentences for token in sentence})
    numbers = random.Random(0)
    rows = list(sentences)
    for sentence in sentences * 2:
        at = numbers.randint(0, len(sentence))
        inserted = numbers.choices([*terminals, "?!"], k=numbers.randint(0, 1))
        rows.append(sentence[:at] + inserted + sentence[at + numbers.randint(0, 1) :])
    for length in range(9):
        if len(terminals) ** length <= 300:
            rows += map(list, itertools.product(terminals, repeat=length))
    return rows


def check(foresee: str, grammar: str, programs: list[Program]) -> int:
    lines = [" ".join(row) for row in inputs(foresee, grammar)]
    text = "".join(line + "\n" for line in lines)
    reference = run(foresee, "accepts", grammar, "-", stdin=text).splitlines()
    expected = [line.split()[0] for line in reference]
    assert set(expected) == {"accept", "reject"}, grammar
    if Path(grammar).name == "expression.bnf":
        lines += ["( " * DEEP + "id" + " )" * DEEP, "id + " * DEEP + "id", " id\t+  id \r", "id $"]
        expected += ["accept", "accept", "accept", "reject"]
        # The last line has no line end.
        text = "\n".join(lines)
    answers = []
    for program in programs:
        program.build()
        answers.append(program.judge(text))
        for line, verdict, answer, first in zip(
            lines, expected, answers[-1], answers[0], strict=True
        ):
            if answer.split()[0] != verdict or answer != first:
                sys.exit(f"{grammar}, {program.source}: `{line[:200]}`: {answer}, not {verdict}")
    return len(lines)


def main() -> None:
    foresee, *grammars = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(2) as pool:
        folder = Path(name)
        forms = [emit(foresee, it, folder / f"g{index}") for index, it in enumerate(grammars)]
        java, python = list(folder.glob("*/Parser.java")), list(folder.glob("*.py"))
        run("javac", "-encoding", "ascii", "-Xlint:all", "-Werror", *java)
        run(sys.executable, "-m", "ruff", "check", "--no-cache", "--isolated", *python)
        run(sys.executable, "-m", "mypy", "--strict", "--cache-dir", folder / "mypy", *python)
        lines = sum(pool.map(check, itertools.repeat(foresee), grammars, forms))
    print(f"8 forms of {len(grammars)} grammars agree with the reference on {lines} lines")


if __name__ == "__main__":
    main()

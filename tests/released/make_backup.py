"""Make format_N.zip and its expected answers with the commit that released collection format N.

git clone . /tmp/release && git -C /tmp/release checkout COMMIT && /tmp/release/run install-dev
/tmp/release/.venv/bin/python tests/released/make_backup.py
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from server.settings import ROOT
from tests.feedback import reviews
from tests.planted import write_csv

HERE = Path(__file__).resolve().parent
FORMAT_OF_COMMIT = {"47ebda9": 2, "7716f05": 3}
ASKED = ["export shops", "export shops --mentions", "export shops --period 2023", "export listed --mentions"]


def textonic(*arguments):
    command = [sys.executable, "-m", "server.cli", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def main():
    commit = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    if not (number := FORMAT_OF_COMMIT.get(commit[:7])):
        releases = " or ".join(FORMAT_OF_COMMIT)
        sys.exit(f"Run this with the Python of a checkout of {releases}. This one imports Textonic from {ROOT}.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ.update(TEXTONIC_DATA=str(folder / "data"), DATABASE_URL="", REDIS_URL="")
        first = write_csv(folder / "first.csv", reviews(100))
        flags = ["--text", "text", "--unit", "statement", "--period", "year"]
        textonic("build", "shops", first, *flags, "--hierarchy", "shop")
        textonic("add", "shops", write_csv(folder / "later.csv", reviews(20, years=[2025], prefix="n", seed=1)))
        topics = write_csv(folder / "topics.csv", [{"theme": "Drinks", "description": "coffee espresso cappuccino"}])
        textonic("build", "listed", first, *flags, "--similarity", "words", "--topics", topics)
        expected = {asked: textonic(*asked.split()) for asked in ASKED}
        (HERE / f"format_{number}.json.gz").write_bytes(gzip.compress(json.dumps(expected).encode(), mtime=0))
        textonic("backup", HERE / f"format_{number}.zip")


if __name__ == "__main__":
    main()

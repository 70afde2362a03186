"""Run BERTopic with its defaults, from a CSV file to one topic a row: `python bertopic_peer.py IN.csv OUT.json`."""

import csv
import json
import sys
from pathlib import Path

from bertopic import BERTopic

if __name__ == "__main__":
    csv.field_size_limit(2**30)
    with Path(sys.argv[1]).open(encoding="utf-8", newline="") as file:
        texts = [f"{row['title']} {row['text']}".strip() for row in csv.DictReader(file)]
    topics, _ = BERTopic().fit_transform(texts)
    Path(sys.argv[2]).write_text(json.dumps(list(map(int, topics))), encoding="utf-8")

"""Prints each tracker's mean GOSPA and worst seed from a study's runs.csv. With pandas, pandas.read_csv reads the same file."""
import csv
import statistics
import sys

with open(sys.argv[1], newline="", encoding="utf-8") as file:
    runs = [run for run in csv.DictReader(file) if not run["error"]]

for tracker in dict.fromkeys(run["tracker"] for run in runs):
    own = [(float(run["gospa"]), run["seed"]) for run in runs if run["tracker"] == tracker]
    print(f"{tracker}: {len(own)} runs, mean GOSPA {statistics.mean(gospa for gospa, _ in own):.3f}, worst with seed {max(own)[1]}")

"""Samples school.stan with CmdStan from good starts. Arguments: CmdStan's folder, a folder to work in, and the counts.

Prints the processor seconds for each effective draw, warm-up included and compilation not, and then the means of beta and gamma.
"""
import csv
import json
import pathlib
import resource
import shutil
import subprocess
import sys

cmdstan, work = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2])
source = pathlib.Path(__file__).with_name("school.stan")
work.mkdir(parents=True, exist_ok=True)
shutil.copy2(source, work)
subprocess.run(["make", str(work / "school")], cwd=cmdstan, check=True, capture_output=True)
(work / "data.json").write_text(json.dumps({"in_bed": [int(count) for count in sys.argv[3:]]}))
(work / "start.json").write_text(json.dumps({"beta": 1.73, "gamma": 0.54, "overdispersion": 0.1}))


def busy():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


began, chains = busy(), [f"chain{chain}.csv" for chain in range(1, 5)]
for seed, chain in enumerate(chains, 1):
    command = f"./school sample data file=data.json init=start.json random seed={seed} output file={chain}"
    subprocess.run(command.split(), cwd=work, check=True, capture_output=True)
seconds = busy() - began

(work / "summary.csv").unlink(missing_ok=True)
subprocess.run([cmdstan / "bin/stansummary", "--csv_filename=summary.csv", *chains], cwd=work, check=True, capture_output=True)
rows = {row["name"]: row for row in csv.DictReader((work / "summary.csv").read_text().splitlines())}
size = min(float(rows[name]["ESS_bulk"]) for name in ("beta", "gamma", "overdispersion"))
print(seconds / size, rows["beta"]["Mean"], rows["gamma"]["Mean"])

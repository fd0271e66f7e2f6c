"""python -m tests.fuzz --cases N [--seed S] [--jobs J]. The exit status is 1 if a case fails."""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import click

from tests.fuzz.cases import drawn, run_case

_MOST_MEMORY = 1 << 30


def _cap_memory():
    with suppress(ImportError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


@click.command()
@click.option("--cases", default=1000, help="How many cases to run.")
@click.option("--seed", default=0, help="Another seed gives other cases.")
@click.option("--jobs", default=os.cpu_count(), help="Processes. Default: one for each core.")
@click.option("--case", "only", type=int, help="Run only the case with this number, and print its traceback.")
@click.option("--save", type=click.Path(path_type=Path), help="With --case, write its input here.")
def main(cases, seed, jobs, only, save):
    """Damage our own fixtures, and run them through the public functions and the CLI."""
    if only is not None and save:
        save.write_bytes(drawn(seed, only)[1])
    numbers = range(cases) if only is None else [only]
    counts, refusals, seconds, slowest, failures = Counter(), Counter(), Counter(), (0, 0), 0
    with ProcessPoolExecutor(jobs, initializer=_cap_memory) as pool:
        for result in pool.map(partial(run_case, seed), numbers, chunksize=100):
            counts[result.kind] += 1
            refusals[result.kind] += result.refused
            seconds[result.kind] += result.seconds
            slowest = max(slowest, (result.seconds, result.number))
            if result.cause:
                failures += 1
                click.echo(f"case {result.number} ({result.kind}, {result.use}): {result.cause!r}")
                if only is not None:
                    click.echo(result.details)
    for kind, count in sorted(counts.items()):
        click.echo(
            f"{kind:20}{count:7} cases,{refusals[kind]:7} EsmpErrors,{1000 * seconds[kind] / count:6.1f} ms each"
        )
    click.echo(f"{failures} of {counts.total()} failed. The slowest, case {slowest[1]}, took {slowest[0]:.2f} s.")
    if failures and only is None:
        click.echo(f"To see one: python -m tests.fuzz --seed {seed} --case NUMBER --save FILE")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()

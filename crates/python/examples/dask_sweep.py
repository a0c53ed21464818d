"""The topology of a family of surfaces, over a Dask cluster.

`python dask_sweep.py` starts a cluster on this machine; give a scheduler's address to use another.
"""

import sys
from fractions import Fraction

from distributed import Client, LocalCluster

import isotopy


def member(a: Fraction) -> isotopy.Result:
    # Dask runs one task on each core, so each task takes one thread.
    return isotopy.topology("x^2 + y^2 = z^2 + a", box=2, parameters={"a": a}, threads=1)


def sweep(client: Client) -> None:
    values = [Fraction(n, 4) for n in range(-1, 2)]
    results = client.gather(client.map(member, values))
    for a, result in zip(values, results, strict=True):
        print(f"a = {a}: Betti numbers {result.betti}, {len(result.singular_points)} singular")
    # Two sheets, then a cone, then one sheet.
    assert [result.betti for result in results] == [(2, 0, 0), (1, 0, 0), (1, 1, 0)]

    # An error on a worker comes back with its type.
    assert isinstance(client.submit(member, "1/0").exception(), isotopy.EquationError)


if __name__ == "__main__":
    if sys.argv[1:]:
        with Client(sys.argv[1]) as client:
            sweep(client)
    else:
        local = LocalCluster(
            host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address="127.0.0.1:0"
        )
        with local, Client(local) as client:
            sweep(client)

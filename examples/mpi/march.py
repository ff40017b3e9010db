"""A pulse meets a glass sphere on all ranks. Each sums |E|^2 over its own layers.

MOTJVIE_LIBRARY=$PREFIX/lib/libmotjvie_mpi.so mpiexec -n 4 python -m mpi4py march.py
"""

from mpi4py import MPI

import motjvie as mv
import motjvie.mpi

scenario = mv.Scenario(
    grid=mv.Grid(shape=10, voxel_size=0.01),
    scheme="staggered",
    shapes=[mv.Sphere(centre=0.05, radius=0.05, material=4)],
    sources=[mv.PlaneWave(direction=(0, 0, 1), polarization=(1, 0, 0), width=1.2e-9, delay=1.2e-9)],
)
solver = motjvie.mpi.Solver(scenario, MPI.COMM_WORLD)
solver.step(40)

total = MPI.COMM_WORLD.reduce((solver.part("field") ** 2).sum())
if MPI.COMM_WORLD.rank == 0:
    print(f"sum of |E|^2: {total:.12e}")

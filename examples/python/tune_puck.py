"""Finds the length at which a ceramic puck's TE01δ mode lies at 5.8 GHz."""

from scipy.optimize import root_scalar

import motjvie as mv
from motjvie.units import GHz, mm

TARGET = 5.8 * GHz
CERAMIC = mv.Material(38, loss_tangent=1e-4, name="ceramic")


def mode(length: float) -> mv.Mode:
    puck = mv.Cylinder(radius=4.5 * mm, length=length, material=CERAMIC)
    found = mv.Study(shapes=[puck], band=(5 * GHz, 6.6 * GHz), accuracy=0.003).run()
    # TE01δ is the magnetic dipole along the axis. The one across it has two members.
    return next(one for one in found.resonances if one.character == "magnetic dipole" and one.multiplicity == 1)


def detuning(length: float) -> float:
    frequency = mode(length).frequency
    print(f"{length / mm:.3f} mm: {frequency / GHz:.4f} GHz")
    return frequency / TARGET - 1


if __name__ == "__main__":
    # The grids change with the length, so a tolerance far under the accuracy would chase their noise.
    length = root_scalar(detuning, x0=3.5 * mm, x1=4 * mm, xtol=0.01 * mm, method="secant").root
    tuned = mode(length)
    print(f"A length of {length / mm:.2f} mm gives {tuned.frequency / GHz:.3f} GHz ± {tuned.frequency_error:.2%}")
    print(f"Q is {tuned.q:.1f} ± {tuned.q_error:.1%}")
    tuned.plot().savefig("tune_puck.svg")

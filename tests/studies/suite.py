"""Whether the errors that studies state are honest, on seeded random devices. Run it as `suite.py SEED [DEVICES]`.

Spheres, coated spheres and pairs are compared with exact series. Spheroids, cylinders and boxes are compared with a
far finer study, where its own error is under a third of the stated one.
"""

import csv
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import series

COMMAND = os.environ.get("MOTJVIE_COMMAND", str(Path(__file__).parents[2] / "target/release/motjvie"))
# Every body has an outer radius of about 1 m, so ka is the frequency over this.
HERTZ = 299792458 / (2 * np.pi)
KINDS = ["sphere", "coated sphere", "spheroid", "dimer", "cylinder", "box"]
Rows = list[dict[str, str]]


@dataclass
class Device:
    kind: str
    text: str
    band: tuple[float, float]
    # Empty for a study of resonances.
    sizes: list[float]
    layers: series.Layers
    gap: float = 0.0


@dataclass
class Result:
    kind: str
    quantity: str
    true: float
    stated: float
    is_flagged: bool


def material(random: np.random.Generator, name: str, permittivity: float, ka: float) -> tuple[str, series.Law]:
    """A lossless, a conducting or a dispersive material that has about this permittivity at ka."""
    kind, loss = random.integers(3), 10 ** random.uniform(-3, -1)
    text = f'[[material]]\nname = "{name}"\n'
    if kind == 0:
        return f"{text}permittivity = {permittivity}\n", lambda _: permittivity
    if kind == 1:
        conductivity = loss * permittivity * ka * HERTZ * 2 * np.pi * 8.8541878188e-12
        return (
            f"{text}permittivity = {permittivity}\nconductivity = {conductivity}\n",
            lambda x: permittivity * (1 + 1j * loss * ka / x),
        )
    line, strength = ka * random.uniform(2, 3), 0.4 * (permittivity - 1)
    pole = f"strength = {strength}, frequency = {line * HERTZ}, damping = {3 * loss * line * HERTZ}"
    pole = f'{{ type = "lorentz", {pole} }}'
    text += f"permittivity = {permittivity - strength}\npoles = [{pole}]\n"
    return text, lambda x: permittivity - strength + strength / (1 - (x / line) ** 2 - 3j * loss * x / line)


def shape(kind: str, centre: np.ndarray, name: str = "a", **keys: object) -> str:
    lines = "".join(f"{key} = {value}\n" for key, value in keys.items())
    return f'[[shape]]\ntype = "{kind}"\ncentre = {centre.tolist()}\nmaterial = "{name}"\n{lines}'


def draw(random: np.random.Generator, number: int) -> Device:
    kind, centre = KINDS[number % 6], random.uniform(-5, 5, 3)
    is_lit = kind == "dimer" or number // 6 % 2 == 1
    permittivity = 10 ** random.uniform(0.4, 1.5) if is_lit else 10 ** random.uniform(1.1, 2.5)
    top = random.uniform(3.3, 5.0) / np.sqrt(max(permittivity, 6))
    (text, law), gap, ratio = material(random, "a", permittivity, 0.8 * top), 0.0, random.uniform(0.5, 0.9)
    layers: series.Layers = [(1.0, law)]
    if kind == "sphere":
        text += shape("sphere", centre, radius=1)
    elif kind == "coated sphere":
        other, second = material(random, "b", max(1.5, permittivity * random.uniform(0.05, 0.5)), 0.8 * top)
        (coat, core), layers = (
            ("ba", [(ratio, law), (1.0, second)]) if random.integers(2) else ("ab", [(ratio, second), (1.0, law)])
        )
        text += other + shape("sphere", centre, coat, radius=1) + shape("sphere", centre, core, radius=ratio)
        top *= 1.2
    elif kind == "dimer":
        gap, top = random.uniform(0.08, 0.4), 0.85 * top
        text += "".join(shape("sphere", centre + [side * (1 + gap), 0, 0], radius=1) for side in (-1, 1))
    elif kind == "spheroid":
        text += shape(
            "ellipsoid",
            centre,
            semi_axes=[1, 1, ratio] if random.integers(2) else [1 / ratio**0.5, ratio**0.5, ratio**0.5],
        )
    elif kind == "cylinder":
        text += shape("cylinder", centre, axis=[0, 0, 1], radius=1, length=random.uniform(0.8, 2))
    else:
        text += shape("box", centre, size=random.uniform(1.2, 2, 3).tolist())
    band = (0.55 * top, top)
    sizes = np.linspace(*band, 4 if kind == "dimer" else 12).tolist() if is_lit else []
    return Device(kind, text, band, sizes, layers if kind in ("sphere", "coated sphere", "dimer") else [], gap)


def run(device: Device, accuracy: float, mebibytes: int = 400) -> Rows:
    """Memory is what bounds a study here, since a time limit would make it depend on the machine."""
    text = f"[study]\nband = {[float(end * HERTZ) for end in device.band]}\naccuracy = {accuracy}\n"
    text += f'[solver]\nmemory_limit = "{mebibytes} MiB"\n{device.text}'
    if device.sizes:
        text += "[[excitation]]\ndirection = [0, 0, 1]\npolarization = [1, 0, 0]\n"
        text += f"[scattering]\nfrequencies = {[ka * HERTZ for ka in device.sizes]}\n"
    else:
        text += '[resonances]\npatterns = "none"\n'
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.toml").write_text(text)
        subprocess.run(
            [COMMAND, "run", folder / "study.toml", "--out", folder / "out"], check=True, stdout=subprocess.DEVNULL
        )
        table = folder / "out" / ("cross_sections.csv" if device.sizes else "resonances.csv")
        return list(csv.DictReader(table.read_text().splitlines()))


def exact_extinctions(device: Device) -> list[tuple[float, float]]:
    """Each with its relative error."""
    if device.kind == "dimer":
        law = device.layers[0][1]
        return [
            (np.pi * series.pair_extinction(law(ka), ka, device.gap, 7 if device.gap > 0.2 else 9), 0.0)
            for ka in device.sizes
        ]
    if device.layers:
        return [(np.pi * series.extinction(device.layers, ka), 0.0) for ka in device.sizes]
    return [(float(row["extinction_m2"]), float(row["error"])) for row in run(device, 3e-4, 900)]


def exact_poles(device: Device) -> list[tuple[float, float, float, float, int]]:
    """Each one's frequency and Q with their errors, and its multiplicity."""
    low, high = device.band
    if device.layers:
        return [
            (ka.real * HERTZ, 0, -0.5 * ka.real / ka.imag, 0, count)
            for ka, count in series.poles(device.layers, 0.9 * low, 1.1 * high)
        ]
    wider = Device(device.kind, device.text, (0.96 * low, 1.04 * high), [], [])
    keys = ("frequency_hz", "frequency_error", "q", "q_error")
    return [
        (a, b, c, d, int(row["multiplicity"]))
        for row in run(wider, 5e-5, 900)
        for a, b, c, d in [[float(row[key]) for key in keys]]
    ]


def judge(device: Device, accuracies: list[float]) -> tuple[list[Result], int]:
    """The results of a study at each accuracy, and how many patterns were missed or invented."""
    results, wrong = [], 0

    def compare(row: dict[str, str], key: str, error: str, exact: float, doubt: float) -> None:
        if doubt < float(row[error]) / 3:
            results.append(
                Result(device.kind, key, abs(exact / float(row[key]) - 1), float(row[error]), bool(row["flags"]))
            )

    extinctions, poles = (exact_extinctions(device), []) if device.sizes else ([], exact_poles(device))
    for accuracy in accuracies:
        rows = run(device, accuracy)
        for row, (exact, doubt) in zip(rows, extinctions, strict=False):
            compare(row, "extinction_m2", "error", exact, doubt)
        if device.sizes:
            continue
        left = [pole[4] for pole in poles]
        for row in rows:
            for _ in range(int(row["multiplicity"])):
                frequency, q = float(row["frequency_hz"]), float(row["q"])
                distances = [
                    abs(np.log(pole[0] / frequency)) + 0.02 * abs(np.log(pole[2] / q)) if count else 9
                    for pole, count in zip(poles, left, strict=True)
                ]
                if min(distances, default=9) > 0.04:
                    wrong += q > 3.3
                    continue
                index = int(np.argmin(distances))
                left[index] -= 1
                if left[index] == 0:
                    compare(row, "frequency_hz", "frequency_error", *poles[index][0:2])
                    compare(row, "q", "q_error", *poles[index][2:4])
        low, high = (end * HERTZ for end in device.band)
        wrong += sum(count for pole, count in zip(poles, left, strict=True) if low < pole[0] < high and pole[2] > 3)
    return results, wrong


def summary(name: str, results: list[Result]) -> None:
    ratios = np.array([result.true / result.stated for result in results])
    silent = sum(result.true > 3 * result.stated and not result.is_flagged for result in results)
    if results:
        figures = f"{100 * np.mean(ratios <= 1):.1f} % | {1 / np.median(ratios):.1f} | {ratios.max():.2f}"
        print(f"| {name} | {len(ratios)} | {figures} | {silent} |")


def main(seed: int = 2, devices: int = 72) -> None:
    results, wrong = [], 0
    for number in range(devices):
        random = np.random.default_rng([seed, number])
        accuracies = [10 ** random.uniform(-3 + 0.49 * third, -2.51 + 0.49 * third) for third in range(3)]
        own, count = judge(draw(random, number), accuracies)
        results, wrong = results + own, wrong + count
        print(f"device {number}: {len(own)} results, {count} patterns missed or invented", file=sys.stderr)
    print(f"{3 * devices} studies of {devices} devices, seed {seed}; {wrong} patterns missed or invented\n")
    print(
        "| results | count | covered | median stated over true | largest true over stated | over 3 without a flag |\n"
        + "|---" * 6
        + "|"
    )
    summary("all", results)
    for name in ["frequency_hz", "q", "extinction_m2", *KINDS]:
        summary(name, [result for result in results if name in (result.quantity, result.kind)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

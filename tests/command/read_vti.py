"""Prints what VTK's own reader finds in a .vti file: a name and its numbers on each line.

The lines are `bounds`, `time` and each cell array, with x fastest. Usage: read_vti.py FILE
"""

import sys
from collections.abc import Iterable

from vtkmodules.vtkCommonCore import vtkCommand
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def show(name: str, numbers: Iterable[float]) -> None:
    print(name, *numbers)


def main(path: str) -> None:
    reader = vtkXMLImageDataReader()
    complaints: list[str] = []
    for event in (vtkCommand.ErrorEvent, vtkCommand.WarningEvent):
        reader.AddObserver(event, lambda _, kind: complaints.append(kind))
    reader.SetFileName(path)
    reader.Update()
    if complaints:
        sys.exit(f"VTK could not read {path}: {complaints}")

    image = reader.GetOutput()
    show("bounds", image.GetBounds())
    show("time", image.GetFieldData().GetArray("TimeValue").GetTuple(0))
    cells = image.GetCellData()
    for array in map(cells.GetArray, range(cells.GetNumberOfArrays())):
        tuples = map(array.GetTuple, range(image.GetNumberOfCells()))
        show(array.GetName(), (value for values in tuples for value in values))


if __name__ == "__main__":
    main(sys.argv[1])

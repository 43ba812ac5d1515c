"""Has VTK write files into the folder named as the argument, and prints what they hold as JSON.

The result maps each file's name to its cells; see oracle_test.go for their keys.
"""

import itertools
import json
import os
import random
import sys

from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy as legacy
from vtkmodules import vtkIOXML as xml

# Parametric coordinates that lie inside every shape, and on no node.
INSIDE = [(0.11, 0.23, 0.37), (0.61, 0.07, 0.19), (0.04, 0.83, 0.09)]
FIXED = [3, 5, 8, 9, 10, 11, 12, 13, 14, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 37]
ARRAYS = ["Bit", "SignedChar", "UnsignedChar", "Short", "UnsignedShort", "Int", "UnsignedInt", "LongLong", "IdType", "Float"]

random.seed(1)
os.chdir(sys.argv[1])
expected = {}


def new_array(name, rows, kind="Double"):
    array = getattr(core, f"vtk{kind}Array")()
    array.SetName(name)
    array.SetNumberOfComponents(len(rows[0]))
    for row in rows:
        array.InsertNextTuple(row)
    return array


def new_points(rows):
    points = core.vtkPoints()
    points.SetData(new_array("Points", rows))
    return points


def noise(count, components, low=-1, high=1):
    """Returns numbers with so few digits that ASCII files hold them exactly."""
    return [[round(random.uniform(low, high), 3) for _ in range(components)] for _ in range(count)]


def add_fields(data):
    data.GetPointData().AddArray(new_array("u", noise(data.GetNumberOfPoints(), 2)))
    data.GetCellData().AddArray(new_array("c", noise(data.GetNumberOfCells(), 1)))
    return data


def one_cell(number, count, degrees=None, rational=False):
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(new_points([[0, 0, 0]] * count))
    ids = random.sample(range(count), count)
    grid.InsertNextCell(number, count, ids)
    if degrees:
        grid.GetCellData().SetHigherOrderDegrees(new_array("HigherOrderDegrees", [degrees], "Int"))
    reference = grid.GetCell(0).GetParametricCoords()
    for i, shift in enumerate(noise(count, 3)):
        bend = 0 if number in (8, 11) else 0.02  # pixels and voxels must be boxes
        grid.GetPoints().SetPoint(ids[i], [round(x + bend * d, 4) for x, d in zip(reference[3 * i :], shift)])
    if rational:
        grid.GetPointData().SetRationalWeights(new_array("RationalWeights", noise(count, 1, 0.5, 2)))
    return add_fields(grid)


def parametric(number, x):
    """Returns VTK's coordinates for a point of fevis's reference shape."""
    r, s, t = x
    if number == 35:
        return 2 * r - 1, 0, 0
    if number == 37:
        return 0.5 + (r - 0.5) * (1 - t), 0.5 + (s - 0.5) * (1 - t), 0.5 + t / 2
    return x


def numeric(data):
    arrays = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    return [a for a in arrays if a and a.GetName() not in ("HigherOrderDegrees", "RationalWeights")]


def sample(data, index, x):
    cell = data.GetCell(index)
    points = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
    weights = [0.0] * len(points)
    cell.EvaluateLocation(core.reference(0), parametric(cell.GetCellType(), x), [0.0] * 3, weights)
    values = {a.GetName(): a.GetTuple(index) for a in numeric(data.GetCellData())}
    for name, get in [("", data.GetPoint)] + [(a.GetName(), a.GetTuple) for a in numeric(data.GetPointData())]:
        values[name] = [sum(w * v for w, v in zip(weights, vs)) for vs in zip(*map(get, points))]
    return {"at": x, "values": values}


def write(name, data, writer):
    writer.SetFileName(name)
    writer.SetInputData(data)
    writer.Write()
    expected[name] = [[sample(data, i, x) for x in INSIDE] for i in range(data.GetNumberOfCells())]


def write_legacy(name, data):
    for version, mode in itertools.product((42, 51), ("ASCII", "Binary")):
        writer = legacy.vtkDataSetWriter() if version == 51 else getattr(legacy, legacy_class(data))()
        writer.SetFileVersion(version)
        getattr(writer, "SetFileTypeTo" + mode)()
        write(f"{name}-{version}-{mode}.vtk", data, writer)


def legacy_class(data):
    return data.GetClassName().replace("ImageData", "StructuredPoints") + "Writer"


def write_xml(name, data):
    writer = getattr(xml, data.GetClassName().replace("vtk", "vtkXML") + "Writer")()
    write(f"{name}.{writer.GetDefaultFileExtension()}", data, writer)


def write_cells():
    cells = {f"type{number}": (number, fixed_count(number)) for number in FIXED}
    cells.update({"triangle7": (69, 7), "tetrahedron15": (71, 15), "wedge21": (73, 21)})
    for first, rational in ((68, False), (75, False), (75, True)):
        family = f"{'rational' if rational else 'type'}{first}"
        for p in (1, 2, 3, 4, 5, 7):
            n, triangle = p + 1, (p + 1) * (p + 2) // 2
            for shape, count in enumerate([n, triangle, n * n, triangle * (p + 3) // 3, n**3, triangle * n]):
                cells[f"{family}+{shape}-p{p}"] = (first + shape, count, None, rational)
        for shape, count, degrees in [(2, 15, (4, 2, 0)), (2, 8, (1, 3, 0)), (4, 60, (2, 4, 3)), (4, 24, (3, 2, 1)), (5, 45, (4, 4, 2)), (5, 30, (2, 2, 4))]:
            cells[f"{family}+{shape}-{count}"] = (first + shape, count, degrees, rational)
    for name, cell in cells.items():
        write_xml(name, one_cell(*cell))


def fixed_count(number):
    return getattr(model, model.vtkCellTypes.GetClassNameFromTypeId(number))().GetNumberOfPoints()


def write_encodings():
    grid = one_cell(72, 64)
    words = core.vtkStringArray()
    words.SetName("words")
    for length in range(64):
        words.InsertNextValue("a b\n" * length * (length % 2))
    grid.GetPointData().AddArray(words)
    grid.GetFieldData().AddArray(words)
    grid.GetPointData().SetVectors(new_array("wall shear %é", noise(64, 3)))
    grid.GetPointData().GetVectors().SetComponentName(1, "only this one")
    grid.GetPointData().SetTensors(new_array("stress", noise(64, 6)))
    for kind in ARRAYS:
        values = range(2) if kind == "Bit" else range(256) if "Unsigned" in kind else range(-128, 128)
        grid.GetPointData().AddArray(new_array(kind, [[random.choice(values)] for _ in range(64)], kind))
    for mode, compressor, header, order in itertools.product(
        ("Ascii", "Binary", "Appended", "Raw"), ("None", "ZLib", "LZ4", "LZMA"), ("UInt32", "UInt64"), ("LittleEndian", "BigEndian")
    ):
        writer = xml.vtkXMLUnstructuredGridWriter()
        for setting in ("DataModeTo" + mode.replace("Raw", "Appended"), "CompressorTypeTo" + compressor, "HeaderTypeTo" + header, "ByteOrderTo" + order):
            getattr(writer, "Set" + setting)()
        writer.SetEncodeAppendedData(mode != "Raw")
        writer.SetBlockSize(512)
        write(f"{mode}-{compressor}-{header}-{order}.vtu", grid, writer)
    write_legacy("arrays", grid)


def write_datasets():
    datasets = {}
    for size in [(3, 4, 2), (3, 1, 2), (1, 3, 1)]:
        image, lines, curved = model.vtkImageData(), model.vtkRectilinearGrid(), model.vtkStructuredGrid()
        image.SetExtent(2, size[0] + 1, 0, size[1] - 1, -1, size[2] - 2)
        image.SetOrigin(1, 2, 3)
        image.SetSpacing(0.5, 2, 0.25)
        lines.SetDimensions(size)
        for axis, n in zip("XYZ", size):
            getattr(lines, f"Set{axis}Coordinates")(new_array(axis, sorted(noise(n, 1))))
        curved.SetDimensions(size)
        curved.SetPoints(new_points(noise(image.GetNumberOfPoints(), 3)))
        datasets.update({f"{data.GetClassName()}{size[0]}{size[1]}": data for data in (image, lines, curved)})
    surface = datasets["surface"] = model.vtkPolyData()
    surface.SetPoints(new_points([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [2, 0, 1]]))
    surface.SetPolys(model.vtkCellArray())
    surface.GetPolys().InsertNextCell(4, [0, 1, 2, 3])
    surface.GetPolys().InsertNextCell(3, [1, 4, 2])
    for name, data in datasets.items():
        write_xml(name, add_fields(data))
        write_legacy(name, data)


write_cells()
write_encodings()
write_datasets()
print(json.dumps(expected))

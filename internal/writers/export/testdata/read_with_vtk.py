"""Reads the files named as arguments with VTK, and prints what it sees as JSON.

The result is a list of blocks for each file; see vtk_test.go for their keys.
"""

import json
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersGeometry import vtkUnstructuredGridGeometryFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

READERS = {
    "vtk": vtkUnstructuredGridReader,
    "vtu": vtkXMLUnstructuredGridReader,
    "pvtu": vtkXMLPUnstructuredGridReader,
    "vtm": vtkXMLMultiBlockDataReader,
}

# Parametric coordinates that lie inside every shape, and on no node.
INSIDE = [(0.11, 0.23, 0.37), (0.61, 0.07, 0.19), (0.04, 0.83, 0.09), (0.13, 0.03, 0.79)]


def run(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def arrays(data):
    return [data.GetArray(i) for i in range(data.GetNumberOfArrays())]


def values_at(data, index):
    return {array.GetName(): array.GetTuple(index) for array in arrays(data)}


def interpolate(grid, cell, points, parametric):
    position, weights = [0.0] * 3, [0.0] * len(points)
    cell.EvaluateLocation(reference(0), parametric, position, weights)
    values = {}
    for array in arrays(grid.GetPointData()):
        components = zip(*map(array.GetTuple, points))
        values[array.GetName()] = [sum(w * x for w, x in zip(weights, xs)) for xs in components]
    return {"position": position, "values": values}


def describe_cell(grid, index, volumes):
    cell = grid.GetCell(index)
    points = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
    return {
        "type": cell.GetCellType(),
        "volume": volumes.GetValue(index),
        "values": values_at(grid.GetCellData(), index),
        "nodes": [{"position": grid.GetPoint(p), "values": values_at(grid.GetPointData(), p)} for p in points],
        "inside": [interpolate(grid, cell, points, parametric) for parametric in INSIDE],
    }


def blocks(data, path):
    if data.IsA("vtkMultiBlockDataSet"):
        for i in range(data.GetNumberOfBlocks()):
            yield from blocks(data.GetBlock(i), path + [data.GetMetaData(i).Get(data.NAME())])
        return
    volumes = run(vtkCellSizeFilter(), data).GetCellData().GetArray("Volume")
    yield {
        "name": "/".join(path),
        "points": data.GetNumberOfPoints(),
        "faces": run(vtkUnstructuredGridGeometryFilter(), data).GetNumberOfCells(),
        "cells": [describe_cell(data, i, volumes) for i in range(data.GetNumberOfCells())],
    }


def read(path):
    reader = READERS[path.rsplit(".", 1)[1]]()
    reader.SetFileName(path)
    reader.Update()
    return list(blocks(reader.GetOutput(), []))


print(json.dumps([read(path) for path in sys.argv[1:]]))

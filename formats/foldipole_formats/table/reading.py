"""A table as the jobs or the elements that it lists."""

from foldipole_formats.imported import ImportedFile, ReadOptions
from foldipole_formats.table.cells import CellReader
from foldipole_formats.table.elements import holds_elements, read_elements
from foldipole_formats.table.jobs import read_jobs
from foldipole_formats.table.sheet import Sheet, read_sheet


def read_table(text: str, options: ReadOptions, notes: list[str]) -> ImportedFile:
    return read_rows(read_sheet(text, notes), options, notes)


def read_rows(sheet: Sheet, options: ReadOptions, notes: list[str]) -> ImportedFile:
    read = read_elements if holds_elements(sheet) else read_jobs
    return read(sheet, CellReader(sheet, options, notes), notes)

"""Where a table stands in its file: ranges, header lines, addresses, merged cells and headers of two rows."""

import csv
import io
import ntpath
import random

import openpyxl
import pandas as pd
import pytest
from typing_in import Typed

from waccflow import InvalidInputError
from waccflow.files import folder
from waccflow.files.folder import File, Folder
from waccflow.files.syntax.cell_range import column_letters, parse_range
from waccflow.findings import Findings, Place
from waccflow.typed.tables.header_rows import with_two_headers
from waccflow.typed.tables.table import read_table

SIDE_BY_SIDE = [
    ["Tax rates\nof two surveys"],
    [],
    ["Country", "Rate", "", "Country", "Rate"],
    ["France", "0.25", "", "Germany", "0.3"],
    ["Germany", "0.29", "", "Greece", "0.22"],
    ["Greece", "0.24"],
]


def read(path, cells=None, landmarks=("country", "node", "time", "year"), findings=None, repeats=True, **keys):
    cells = cells and parse_range(cells, Place("capital.yaml", 3))
    findings = Findings() if findings is None else findings
    return read_table(File(Folder(path.parent), path.name), landmarks, findings, None, repeats, cells=cells, **keys)


def typed(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text)
    return path


def saved(tmp_path, kind, rows, merges=()):
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        for merge in merges:
            book.active.merge_cells(merge)
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"
    text = io.StringIO()
    csv.writer(text, delimiter=kind, lineterminator="\n").writerows(rows)
    return typed(tmp_path, text.getvalue())


def rows_of(table):
    return [list(row) for row in zip(*table.cells, strict=True)]


def refusal(*arguments, **keys):
    with pytest.raises(InvalidInputError) as caught:
        read(*arguments, **keys)
    return caught.value.findings[0]


@pytest.mark.parametrize("kind", ["xlsx", ",", ";"])
class TestTablesSideBySide:
    def test_an_empty_column_separates_them(self, tmp_path, kind):
        table = read(saved(tmp_path, kind, SIDE_BY_SIDE))
        assert [table.span(block) for block in table.blocks()] == ["A3:B6", "D3:E5"]
        assert table.with_columns([0, 3]).with_rows([1]).address(0, 1) == "E5"

    @pytest.mark.parametrize("cells", ["D3:E5", "D:E", "d1:$E$200", "C3:F"])
    def test_a_range_chooses_one(self, tmp_path, kind, cells):
        table = read(saved(tmp_path, kind, SIDE_BY_SIDE), cells, repeats=False)
        assert (table.header, rows_of(table)) == (["Country", "Rate"], [["Germany", "0.3"], ["Greece", "0.22"]])
        assert (table.address(1, 1), table.sheet) == ("E5", "Sheet" if kind == "xlsx" else None)

    def test_a_range_ends_at_its_last_row(self, tmp_path, kind):
        assert rows_of(read(saved(tmp_path, kind, SIDE_BY_SIDE), "A1:B4")) == [["France", "0.25"]]

    def test_an_empty_range(self, tmp_path, kind):
        assert "H1:J9" in refusal(saved(tmp_path, kind, SIDE_BY_SIDE), "H1:J9").message


@pytest.mark.parametrize("text", ["", "D", "D1", "E9:D1", "A0:B4", "A:4", "Rates!A1:B2", "A1:B2:C3"])
def test_what_is_no_range(text):
    with pytest.raises(InvalidInputError, match=r"capital.yaml:3.*D1:E200"):
        parse_range(text, Place("capital.yaml", 3))


@pytest.mark.parametrize("kind", ["xlsx", ",", "\t"])
def test_a_given_header_line(tmp_path, kind):
    path = saved(tmp_path, kind, [["time", "zone", "x"], [], *[["note"]] * 50, ["when", "load"], ["1", "2.5"]])
    table = read(path, header_line=53)
    assert (table.header[:2], table.address(0, 1), table.is_header_guessed) == (["when", "load"], "B54", False)
    assert "Line 2 is named" in refusal(path, header_line=2).message
    assert "lines 1 to 54" in refusal(path, header_line=99).hint


@pytest.mark.parametrize("kind", ["xlsx", ","])
def test_a_list_above_a_series(tmp_path, kind):
    rows = [["month", "year"], ["1", "2007"], ["time", "T2m", "G(h)"], ["1", "3", "0"]]
    assert read(saved(tmp_path, kind, rows), may_have_preamble=True).header_line == 3


@pytest.mark.parametrize("seed", range(30))
def test_each_address_leads_to_its_cell(tmp_path, seed):
    rng = random.Random(seed)
    words = ["a", "b, c", 'say "d"', "two\nlines", "one, two\n\nthree, four; five", "# 6"]
    left, top = rng.randrange(30), rng.randrange(4)
    body = [["country", "", "remark\n(free)", "value"]]
    body += [[f"n{n}", "", rng.choice(words), str(n / 8)] for n in range(5)]
    grid = [[rng.choice(words)] for _ in range(top)] + [[""] * left + row for row in body]
    cells = rng.choice([None, f"{column_letters(left)}{top + 1}:{column_letters(left + 3)}"])
    table = read(saved(tmp_path, rng.choice(["xlsx", ",", ";"]), grid), cells)
    assert (len(table.lines), len(table.header)) == (5, 3)
    for column, texts in enumerate(table.cells):
        for row, text in enumerate(texts):
            line, position = openpyxl.utils.coordinate_to_tuple(table.address(row, column))
            assert grid[line - 1][position - 1] == text


def test_lines_stay_right_after_a_cell_of_several_lines(tmp_path):
    table = read(typed(tmp_path, 'node,WACC,remark\nDE,0.04,"one\ntwo, three, four\n"\nEL,0.08,\n'))
    assert (table.lines.tolist(), table.address(1, 1)) == ([2, 5], "B3")


@pytest.mark.parametrize("rows", ['"a\nEL,0.08,b\n', '"a\nEL,0.08,"b"\n', '"a\nEL\n'])
def test_a_stray_quote_swallows_no_row(tmp_path, rows):
    finding = refusal(typed(tmp_path, f"node,WACC,remark\nDE,0.04,{rows}"))
    assert (finding.code, finding.place.line) == ("syntax", 2)


@pytest.mark.parametrize(
    ("text", "cells", "cause"),
    [
        ("node,WACC\nDE,0,04\n", None, "decimals"),
        ("node,WACC\nDE,0,04\n", "A:B", "decimals"),
        ("node,WACC\nDE,0.04,survey\n", None, "name in the header"),
        ("Time\nwhen,load\n1,2\n", None, "No header was found"),
        ("note\n" * 50 + "time,load\n1,2\n", None, "No header was found"),
    ],
)
def test_a_long_row_is_blamed_on_its_cause(tmp_path, text, cells, cause):
    finding = refusal(typed(tmp_path, text), cells)
    assert cause in str(finding)
    assert ("decimals" in finding.hint) == (cause == "decimals")


@pytest.mark.parametrize(
    ("remark", "codes"),
    [
        ('"\nEL,0.08,"', ["quoted-rows"]),
        ('"a\nEL,,b\nRO,0.1,c,d"', ["quoted-rows"]),
        ('"From\nIEA, 2023, page 4"', []),
        ('"a\nb,c,d"', []),
    ],
)
def test_two_stray_quotes_are_valid_and_earn_a_warning(tmp_path, remark, codes):
    findings = Findings()
    assert len(read(typed(tmp_path, f"node,WACC,remark\nDE,0.04,{remark}\n"), findings=findings).lines) == 1
    assert [finding.code for finding in findings] == codes


def test_decimal_commas_do_not_choose_the_delimiter_of_a_range(tmp_path):
    assert rows_of(read(typed(tmp_path, "land;r\nDE;0,04;1,5\n"), "A1:B2")) == [["DE", "0,04"]]


def test_a_given_header_may_look_like_a_comment_but_must_be_filled(tmp_path):
    path = typed(tmp_path, "Meter\n;;\n# when;load\n1;2\n")
    assert read(path, header_line=3).header == ["when", "load"]
    assert "Line 2 is named" in refusal(path, header_line=2).message


def test_a_plan_with_merged_labels(farm):
    plain = farm.price().npc.total.sum()
    plan = pd.read_csv(farm.path / "plan/capacity_addition.csv")
    farm.remove("plan/capacity_addition.csv")
    plan.set_index(["technology", "year", "location"]).to_excel(farm.path / "plan/capacity_addition.xlsx")
    assert (farm.price().npc.total.sum(), farm.codes()) == (pytest.approx(plain), set())


def test_a_merged_title_or_footnote_is_not_repeated(tmp_path):
    rows = [["Rates"], ["land", "a", "b"], ["DE", 1, 2], ["Source: a survey"]]
    table = read(saved(tmp_path, "xlsx", rows, ["A1:D1", "A4:D4"]))
    assert (table.header, rows_of(table)[1], table.notes) == (
        ["land", "a", "b"],
        ["Source: a survey", "", ""],
        ["Rates"],
    )


def test_a_merged_amount_may_be_a_total(tmp_path):
    rows = [["name", "installation", "lifetime"], ["a", 100, 1], ["b", "", 1]]
    saved(tmp_path, "xlsx", rows, ["B2:B3"]).rename(tmp_path / "assets.xlsx")
    project = Typed.plant(tmp_path, "")
    assert (project.cost(), project.codes()) == (200, {"merged-cells"})


def assert_technologies_over_years(table):
    assert [(table.group(at), name) for at, name in enumerate(table.header)][1:] == [
        (technology, year) for technology in ("Solar", "Wind") for year in ("2030", "2040")
    ]
    assert rows_of(table) == [["DE", "0.1", "0.2", "0.3", "0.4"], ["EL", "0.5", "0.6", "0.7", "0.8"]]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("levels", [None, ["technology", "year"]])
@pytest.mark.parametrize("index", [None, "country"])
@pytest.mark.parametrize("technologies", [(), ("Solar",)])
def test_two_header_rows_of_pandas(tmp_path, kind, levels, index, technologies):
    columns = pd.MultiIndex.from_product([["Solar", "Wind"], [2030, 2040]], names=levels)
    frame = pd.DataFrame([[0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8]], pd.Index(["DE", "EL"], name=index), columns)
    path = tmp_path / f"table.{kind}"
    (frame.to_excel if kind == "xlsx" else frame.to_csv)(path)
    table = with_two_headers(read(path, landmarks=("country", "technology", "year", *technologies)))
    assert_technologies_over_years(table)
    assert index in (None, table.header[0])


@pytest.mark.parametrize("kind", ["xlsx", ","])
@pytest.mark.parametrize("corner", [("Country", ""), ("", "Country")])
def test_two_typed_header_rows(tmp_path, kind, corner):
    rows = [[corner[0], "Solar", "", "Wind", ""], [corner[1], 2030, 2040, 2030, 2040]]
    path = saved(tmp_path, kind, [*rows, ["DE", 0.1, 0.2, 0.3, 0.4], ["EL", 0.5, 0.6, 0.7, 0.8]], ["B1:C1", "D1:E1"])
    assert_technologies_over_years(with_two_headers(read(path)))
    assert "two rows" in refusal(path, repeats=False).message


@pytest.mark.parametrize("second", ["Albania,n.a.,n.a.", ",%,%", "Europe,,", ",0.1,0.2", "DE,2030,2040"])
def test_what_is_no_second_header(tmp_path, second):
    table = read(typed(tmp_path, f"Rates\ncountry,Solar,Wind\n{second}\nEL,0.5,0.6\n"))
    assert with_two_headers(table) is table


def test_a_path_to_another_drive(monkeypatch, tmp_path):
    assert folder.relative_path(tmp_path / "a/b", tmp_path / "c") == "../a/b"
    monkeypatch.setattr(folder.os.path, "relpath", lambda *_: ntpath.relpath("D:/data", "C:/work"))
    assert folder.relative_path(tmp_path / "a", tmp_path) == (tmp_path / "a").as_posix()

"""Layouts that have one reading, or that the capital file settles. Unless a test says otherwise: 3%, 7% and 8%."""

import io
import random

import openpyxl
import pandas as pd
import pytest
from pytest import approx
from rate_tables import NODES, TECHNOLOGIES, Published

PERCENT = 'unit: "%"'
LAYOUTS = {
    "long": ("", "node,WACC\nDE,0.03\nEL,0.07\nRO,0.08"),
    "three letters and decimal commas": ("", "Land;WACC (%)\nDEU;3,0\nGRC;7\nROU;8,00"),
    "names, and anything outside": ("", "Country,rate\nGermany,3%\nAtlantis,lots\nGreece,7%\nRomania,8%\nPeru,-"),
    "codes with names": ("", "REF_AREA,value\nDEU: Germany,3%\nGRC: Greece,7%\nROU: Romania,8%"),
    "countries across": ("", "technology,Germany,GR,RO\nwind_onshore,1%,1%,1%\nphotovoltaics,3%,7%,8%"),
    "years down, countries across": ("", "year,DE,GR,RO\n2030,4%,8%,9%\n2040,2%,6%,7%"),
    "an empty corner": ("", ",2030,2040\nDE,4%,2%\nEL,8%,6%\nRO,9%,7%"),
    "years across, the last held": (PERCENT, "iso3,2020,2021\nDEU,1,3\nGRC,7,..\nROU,n/a,8"),
    "years across, the first held": (PERCENT, "iso3,2050,2060\nDEU,3,1\nGRC,7,1\nROU,8,1"),
    "years that are marked as forecasts": ("", "geo,2030e,2040 (f)\nDE,4%,2%\nEL,8%,6%\nRO,9%,7%"),
    "years after a name": ("", "country,WACC_2030,WACC_2040\nDE,4%,2%\nEL,8%,6%\nRO,9%,7%"),
    "years after two names": (
        "",
        "country,Tax 2030,Tax 2040,WACC 2030,WACC 2040\nDE,1,1,4%,2%\nEL,1,1,8%,6%\nRO,1,1,9%,7%",
    ),
    "one such column": ("column: WACC 2030", "country,WACC 2030,WACC 2040\nDE,3%,2%\nEL,7%,6%\nRO,8%,7%"),
    "years under another name": ("", "country,Financing year,WACC\nDE,2030,4%\nDE,2040,2%\nEL,2021,7%\nRO,2019,8%"),
    "one date a year": ("", "observation_date,DE,EL,RO\n2030-01-01,4%,8%,9%\n2040-01-01,2%,6%,7%"),
    "two columns of years that do not matter": (
        "",
        "country,From,To,WACC\nDE,2018,2020,3%\nEL,2019,2020,7%\nRO,2017,2022,8%",
    ),
    "one year": (f"{PERCENT}, year: 2020", "iso3,2020,2035\nDEU,3,1\nGRC,7,1\nROU,8,1"),
    "lines above the header": (
        PERCENT,
        '"Source","A bank",\n\n"Country Name","Country Code","Indicator","2023",\n'
        '"Germany","DEU","Rate","3",\n"Greece","GRC","Rate","7",\n"Romania","ROU","Rate","8",',
    ),
    "rows to select, and a unit column": (
        "where: {MEASURE: long}",
        "REF_AREA,MEASURE,Unit of measure,TIME_PERIOD,OBS_VALUE\nDEU,short,Percent,2023,1\n"
        "DEU,long,Percent,2023,3\nGRC,long,Percent,2023,7\nROU,long,Percent,2023,8",
    ),
    "a unit's code": (PERCENT, "geo,unit,OBS_VALUE,OBS_FLAG\nDE,PC,3,\nEL,PC,7,p\nRO,PC,8,be"),
    "per unit": ("", "country,parameter,value,unit\nDE,discount rate,0.03,per unit\nEL,WACC,0.07,p.u.\nRO,WACC,8,%"),
    "a row of units": ("", "country,WACC,GDP\n,(%),bn\nDE,3,1\nEL,7,1\nRO,8,1"),
    "marks of footnotes": ("", "country,WACC\nGermany*,3%\nGreece (1),7%\nRomania²,8%\n* estimate,"),
    "the year of a publication": ("", "country,WACC,currency_year\nDE,3%,2015\nEL,7%,\nRO,8%,2020"),
    "the year of an edition": (
        "",
        "edition,node,at,WACC\n2024,DE,2030,4%\n2024,DE,2040,2%\n2024,EL,2030,7%\n2024,RO,2030,8%",
    ),
    "months as numbers": ("aggregate: mean", "month,DE,EL,RO\n202201,9%,.,.\n202301,2%,7%,8%\n202302,4%,.,8%"),
    "basis points": ("", "country,WACC in basis points\nDE,300\nEL,700\nRO,8%"),
    "percent in the title": ("", "Cost of capital (in percent)\n\ncountry,WACC\nDE,3\nEL,7\nRO,8"),
    "a column to choose": ("column: high", "node,low,high\nDE,1%,3%\nEL,1%,7%\nRO,1%,8%"),
    "a column by its letter": ("column: C", "node,WACC,WACC\nDE,1%,3%\nEL,1%,7%\nRO,1%,8%"),
    "the one column that is named so": ("", "country,GDP,Post-tax WACC\nDE,4000,3%\nEL,200,7%\nRO,300,8%"),
    "other names": (
        "locations: {DE: Deutschland, GR: Hellas, '*': Rest}, technologies: {'*': Sonne}",
        "Land,Sonne,Wind\nDeutschland,3%,1%\nHellas,7%,1%\nRest,8%,1%",
    ),
    "technologies down, under an unknown header": (
        "",
        "Asset,Where,Cost\nphotovoltaics,DE,3%\nphotovoltaics,EL,7%\nphotovoltaics,RO,8%",
    ),
    "a cell of several lines": ("", 'country,WACC,remark\nDE,3%,"One,\ntwo, three"\nEL,7%,\nRO,8%,'),
    "an empty column within a table": ("", "Country,,2030,,2040,,Source\nDE,,4%,,2%,,a\nEL,,8%,,6%,,b\nRO,,9%,,7%,,c"),
    "a table beside another": ("", "Country,WACC,,Region,Mean\nDE,3%,,Asia,1%\nEL,7%,,Africa,2%\nRO,8%,,,"),
    "a table beside another, by its range": (
        "range: 'D:E'",
        "Country,WACC,,Country,WACC\nDE,1%,,RO,8%\nEL,1%,,DE,3%\n,,,EL,7%",
    ),
    "a table beside another, by its column": (
        "column: new",
        "Country,old,Country,new\nDE,1%,RO,8%\nEL,1%,DE,3%\nRO,1%,EL,7%",
    ),
    "a table above another": ("", "Country,WACC\nDE,3%\nEL,7%\nRO,8%\nCountry,Score\nPeru,60"),
    "a header on each page": ("", "Country,WACC\nDE,3%\nEL,7%\nCountry,WACC\nRO,8%"),
    "a table below another, by its range": ("range: A3:B6", "Country,Score\nDE,80\nCountry,WACC\nDE,3%\nEL,7%\nRO,8%"),
    "named columns": (
        "columns: {location: Host, year: Close}",
        "Sponsor,Host,Close,Built,Rate\nFR,EL,2030,2035,8%\nEL,DE,2020,2030,3%\nDE,EL,2040,2045,6%\nIT,RO,2020,2030,8%",
    ),
    "the median of answers": ("aggregate: median", "Country,Answer,WACC\nDE,0,1%\nDE,1,3%\nDE,2,20%\nEL,0,7%\nRO,0,8%"),
    "the mean counts equal answers": ("aggregate: mean", "Country,WACC\nDE,2%\nDE,2%\nDE,5%\nEL,7%\nRO,8%"),
    "the mean of months": (
        "aggregate: mean, year: 2023",
        "geo,2022M12,2023M01,2023M02\nDE,9%,2%,4%\nEL,9%,7%,:\nRO,9%,7.5%,8.5%",
    ),
    "Eurostat's TSV": (
        PERCENT,
        "freq,geo\\TIME_PERIOD\t2022 \t2023 \nA,DE\t1 \t3 bp\nA,EL\t7 e\t: c\nA,RO\t1 \t8 ",
    ),
    "Eurostat's TSV, with rows to select": (
        f"{PERCENT}, where: {{int_rt: MCBY}}",
        "freq,int_rt,geo\\TIME_PERIOD\t2023 \nA,MCBY,DE\t3 \nA,MCBY,EL\t7 e\nA,MCBY,RO\t8 \nA,DAY,RO\t2 ",
    ),
    "two rows of headers": (
        "technologies: {photovoltaics: Solar PV}",
        ",Wind,,Solar PV,\nCountry,2030,2040,2030,2040\nDE,1%,1%,4%,2%\nEL,1%,1%,8%,6%\nRO,1%,1%,9%,7%",
    ),
    "two rows of headers, and a column": (
        "column: Real",
        ",Nominal,,Real,\nCountry,2030,2040,2030,2040\nDE,1%,1%,4%,2%\nEL,1%,1%,8%,6%\nRO,1%,1%,9%,7%",
    ),
    "blank labels": ("", "country,year,WACC\nDE,2030,4%\n,2040,2%\nEL,2030,8%\n,2040,6%\nRO,2030,8%"),
    "blank labels that `where` needs": (
        "where: {case: high}",
        "case,country,WACC\nlow,DE,1%\n,EL,1%\n,RO,1%\nhigh,DE,3%\n,EL,7%\n,RO,8%",
    ),
    "a name without a code": ("", "iso3,name,WACC\nDEU,Germany,3%\n,Euro area,1%\nGRC,Greece,7%\nROU,Romania,8%"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_is_read_as_it_stands(tmp_path, layout):
    keys, text = LAYOUTS[layout]
    read = Published.csv(tmp_path, text).read(keys)
    assert read.solar == approx([3, 7, 8])
    assert not read.warnings


def test_continents_are_not_taken_for_countries(tmp_path):
    rows = ["SAU,AS,20", "BRA,SA,34", "USA,NA,26", "DEU,EU,30", "FRA,EU,25", "ITA,EU,28", "EGY,AF,22", "ESP,EU,25"]
    table = Published.csv(tmp_path, "\n".join(["ISO3,Continent,Tax", *rows, "PER,SA,29"]))
    assert table.read(PERCENT, "tax_rate", nodes=["SA"]).percent == approx([20, 20])


def test_a_sheet_of_eurostat(tmp_path):
    rows = [
        ["Data extracted on 01/02/2025 10:00:00 from [ESTAT]"],
        ["Dataset: ", "Illustrative bond yields"],
        ["Last updated: ", "15/01/2025 11:00"],
        [],
        ["Time frequency", None, "Annual"],
        ["Unit of measure", None, "Percentage"],
        [],
        ["TIME", "2022", None, "2023", None],
        ["GEO (Labels)"],
        ["European Union - 27 countries (from 2020)", 2.5, "d", 3.6, None],
        ["Germany", 1.1, None, 3, "be"],
        ["Greece", 7, "e", ":", None],
        ["Romania", 7.5, None, 8, "p"],
        [],
        ["Special value"],
        [":", "not available"],
        ["Available flags:"],
        ["p", "provisional"],
    ]
    summary = [["Illustrative bond yields"], ["Contents", "Time frequency"], ["Sheet 1", "Annual"]]
    structure = [["Dimension", "Position", "Label"], ["Geopolitical entity", "DE", "Germany"]]
    for merged in ((), ("B8:C8", "D8:E8")):
        book = Published.workbook(tmp_path, {"Summary": summary, "Structure": structure, "Sheet 1": rows}, merged)
        read = book.read(rate="interest_rate")
        assert read.solar == approx([3, 7, 8])
        assert "Greece, 2022: 7.0% (B12)" in read.note
        assert not read.warnings


def test_a_sheet_of_eurostat_with_codes(tmp_path):
    rows = [
        ["Unit of measure [UNIT]", None, "Percentage [PC]"],
        [],
        ["TIME", "TIME", "2023-01", None, "2023-02"],
        ["GEO (Codes)", "GEO (Labels)"],
        ["DE", "Germany", 2, "p", 4],
        ["EL", "Greece", 7, None, ":"],
        ["RO", "Romania", 8, None, 8],
    ]
    read = Published.workbook(tmp_path, {"Sheet 1": rows}).read("aggregate: mean", "interest_rate")
    assert read.solar == approx([3, 7, 8])
    assert not read.warnings


def test_the_only_sheet_that_has_the_rates(tmp_path):
    rates = [["A title"], [], ["Country", "Rating", "WACC"], ["DE", "Aaa", 0.03], ["EL", "Ba", 0.07], ["RO", "B", 0.08]]
    book = Published.workbook(tmp_path, {"About": [["Country", "Note"], ["DE", "a survey"]], "Data": rates})
    assert book.read().solar == approx([3, 7, 8])


def random_rates(seed):
    """Rates by technology, country and year, as a Series and as the list that is expected for 2035."""
    rng = random.Random(seed)
    names = [["DE", "DEU", "Germany"], ["GR", "GRC", "greece", "EL"], ["RO", "ROU", "Romania"]]
    levels = {"technology": TECHNOLOGIES, "country": list(map(rng.choice, names)), "year": (2030, 2035, 2040)}
    index = pd.MultiIndex.from_product(levels.values(), names=levels)
    rates = pd.Series([round(rng.uniform(3, 9), 2) for _ in index], index, name="value")
    return rates, rates.xs(2035, level="year").tolist()


def pivoted(rates, seed):
    """With the levels in any order, and none, one or two of them across."""
    order = random.Random(seed).sample(rates.index.names, 3)
    across = order[: seed % 3]
    table = rates.reorder_levels(order).sort_index()
    return table.unstack(across) if across else table.to_frame()


@pytest.mark.parametrize("seed", range(24))
def test_any_table_that_pandas_writes_as_csv(tmp_path, seed):
    rates, expected = random_rates(seed)
    separator, mark = random.Random(seed).choice([(",", "."), (";", ","), ("\t", ".")])
    read = Published.csv(tmp_path, pivoted(rates, seed).to_csv(sep=separator, decimal=mark)).read(PERCENT)
    assert read.percent == approx(expected)
    assert not read.warnings


@pytest.mark.parametrize("seed", range(24))
def test_any_workbook_that_pandas_writes_and_its_csv(tmp_path, seed):
    """pandas merges the labels of an index. A spreadsheet saves those as one label and blanks."""
    rates, expected = random_rates(seed)
    pivoted(rates, seed).to_excel(tmp_path / "t.xlsx")
    saved = io.StringIO()
    for row in openpyxl.load_workbook(tmp_path / "t.xlsx").active.iter_rows(values_only=True):
        print(*("" if cell is None else cell for cell in row), sep=",", file=saved)
    for table in (Published(tmp_path / "t.xlsx"), Published.csv(tmp_path, saved.getvalue())):
        read = table.read(PERCENT, nodes=NODES)
        assert read.percent == approx(expected)
        assert not read.warnings

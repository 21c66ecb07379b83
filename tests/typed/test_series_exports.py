"""Series in the layouts of public portals and meters. The values are illustrative: a steady kW, or a steady price."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from typing_in import Typed

approx = pytest.approx
# Three days around each of the clock changes of 2023, in UTC.
SEASONS = {"spring": datetime(2023, 3, 24, 23, tzinfo=UTC), "autumn": datetime(2023, 10, 27, 22, tzinfo=UTC)}
HOURS = {"spring": 71, "autumn": 73}


def steps(season, minutes=60, zone="Europe/Berlin"):
    """The start and end of each step, in local time."""
    start = SEASONS[season] + timedelta(hours=zone == "Europe/London")
    moments = [start + timedelta(minutes=minutes * n) for n in range(HOURS[season] * 60 // minutes + 1)]
    local = [moment.astimezone(ZoneInfo(zone)) for moment in moments]
    return list(zip(local, local[1:], strict=False))  # noqa: RUF007


def table(header, row, season, **more):
    return "\n".join([header, *(row.format(start, end) for start, end in steps(season, **more))]) + "\n"


def numbered(header, row, season, **more):
    """Markets number the periods of each day from 1, so the days on which clocks change have fewer or more."""
    days = [start.date() for start, _ in steps(season, **more)]
    return "\n".join([header, *(row.format(day, at - days.index(day) + 1) for at, day in enumerate(days))])


def smard(season):
    header = "\ufeffDatum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen;Belgien [€/MWh]"
    rows = table(header, "{:%d.%m.%Y %H:%M};{:%d.%m.%Y %H:%M};1.000,00;-", season, minutes=15)
    return rows.replace("01:45;26.03.2023 03:00", "01:45;25.03.2023 02:00")


def nord_pool(season):
    header = "Elspot Prices in EUR/MWh;;;\nData was last updated 31-12-2023;;;\n;Hours;SYS;DK1"
    rows = [f"{start:%d-%m-%Y;%H}\xa0-\xa0{(start.hour + 1) % 24:02};3,5;1000,00" for start, _ in steps(season)]
    if season == "spring":
        rows.insert(26, "26-03-2023;02\xa0-\xa003;;")
    return "\n".join([header, *rows])


def energy_charts(season):
    header = "\ufeffDatum (MEZ),Last,CO2 Emissionszertifikate,Day Ahead Auktion (DE-LU)\n"
    header += ',Leistung (MW),"Preis (EUR/MWh, EUR/tCO2)","Preis (EUR/MWh, EUR/tCO2)"'
    return "\n".join([header, *(f"{s.isoformat(timespec='minutes')},0.001,80,1000" for s, _ in steps(season))])


def entso_e(season):
    header = '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)"'
    row = '"{:%d/%m/%Y %H:%M:%S (%Z)} - {:%d/%m/%Y %H:%M:%S (%Z)}","BZN|NL","Without Sequence","1000.00",""'
    return table(header, row, season, minutes=15)


PRICES = {
    "SMARD": (smard, "Deutschland/Luxemburg"),
    "SMARD, with a column of days": (
        lambda season: table("Datum;Anfang;Ende;Polen [€/MWh]", "{:%d.%m.%Y;%H:%M};{:%H:%M};1.000,00", season),
        "Polen",
    ),
    "SMARD in English": (
        lambda season: table(
            "Start date;End date;Austria [€/MWh] Original resolutions",
            "{:%b %d, %Y %I:%M %p};{:%b %d, %Y %I:%M %p};1,000.00",
            season,
        ),
        "Austria",
    ),
    "Nord Pool": (nord_pool, "DK1"),
    "Energy-Charts": (energy_charts, "Day Ahead Auktion"),
    "ENTSO-E": (entso_e, "Day-ahead Price"),
    "numbered hours": (lambda season: numbered("Fecha;Hora;Precio (EUR/MWh)", "{:%d/%m/%Y};{};1000", season), "Precio"),
    "numbered half hours": (
        lambda season: numbered(
            "Settlement Date,Settlement Period,Price (EUR/MWh)", "{},{},1000", season, minutes=30, zone="Europe/London"
        ),
        "Price",
    ),
}
LOADS = {
    "Energy-Charts": (energy_charts, "Last"),
    "Octopus Energy": (
        lambda season: table(" Consumption (kWh), Start, End", "0.5, {:%FT%T%z}, {:%FT%T%z}", season, minutes=30),
        "Consumption",
    ),
    "Green Button": (
        lambda season: table(
            'Name,A CUSTOMER\nAddress,"1 Road, Town"\nService,Service 1\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS',
            "Electric usage,{0:%Y-%m-%d,%H:%M},{0:%H}:59,1.00,kWh",
            season,
        ),
        "USAGE",
    ),
    "Eloverblik": (
        lambda season: table(
            "Målepunkt id;Fra dato;Til dato;Mængde;Måleenhed;Kvalitet;",
            "570000000000000001;{:%Y-%m-%d %H.%M};{:%Y-%m-%d %H.%M};1,0;KWH;Målt;",
            season,
        ),
        "Mængde",
    ),
    "a date and a time for each end": (
        lambda season: table("Start date,Start time,End date,End time,kWh", "{:%F,%R},{:%F,%R},1", season),
        "kWh",
    ),
    "facts above the header": (
        lambda season: table("Period,March\nUnit,kW\nDate,Time,Import", "{:%F,%R},1", season, minutes=15),
        "Import",
    ),
}


def bill(path, series, use="8760 kWh", price="1 Euro/kWh", top=""):
    top += f'\nelectricity_bought: {{use: "{use}", price: "{price}"}}'
    return Typed.plant(path, "installation: 0", top, series=series)


@pytest.mark.parametrize("season", SEASONS)
@pytest.mark.parametrize("source", PRICES)
def test_prices(tmp_path, source, season):
    export, column = PRICES[source]
    project = bill(tmp_path, export(season), price=column)
    assert (project.alarms(), project.cost()) == ([], approx(8760))
    assert project.price().step_costs.hours.sum() == HOURS[season]


@pytest.mark.parametrize("season", SEASONS)
@pytest.mark.parametrize("source", LOADS)
def test_loads(tmp_path, source, season):
    export, column = LOADS[source]
    project = bill(tmp_path, export(season), use=column)
    assert (project.alarms(), project.cost()) == ([], approx(8760))
    assert project.price().step_costs.hours.sum() == HOURS[season]


def test_open_power_system_data_states_no_units(tmp_path):
    rows = [f"{s.astimezone(UTC):%FT%TZ},{s:%FT%T%z},0.001," for s, _ in steps("autumn")]
    series = "\n".join(["utc_timestamp,cet_cest_timestamp,DE_load_actual,DE_solar_capacity", *rows])
    project = bill(tmp_path, series, use="DE_load_actual", top="series: {units: {DE_load_actual: MW}}")
    assert (project.alarms(), project.cost()) == ([], approx(8760))


def test_a_typical_year_of_pvgis(tmp_path):
    years = (2005, 2016, 2012, 2020, 2007, 2007, 2019, 2006, 2015, 2011, 2008, 2014)
    hours = (datetime(2001, 1, 1) + timedelta(hours=n) for n in range(8760))
    lines = [
        *("Latitude (decimal degrees): 38.000", "Elevation (m): 90.0", "month,year"),
        *(f"{month},{year}" for month, year in enumerate(years, 1)),
        "time(UTC),T2m,G(h),Gb(n)",
        *(f"{years[hour.month - 1]}{hour:%m%d:%H%M},15.5,{200.0 * (hour.hour % 2)},-0.0" for hour in hours),
        *("", "T2m: 2-m air temperature (degree Celsius)", "G(h): Irradiance on the horizontal plane (W/m2)"),
        *("", "PVGIS (c) European Union", ""),
    ]
    project = Typed.plant(tmp_path, "use: G(h); variable_opex: 1 Euro*m2/kWh", series="\r\n".join(lines))
    assert (project.alarms(), project.cost()) == ([], approx(876))


def test_columns_for_the_month_day_and_hour_below_facts(tmp_path):
    rows = [f'"1","{1 + n // 24}","{n % 24}","1000"' for n in range(48)]
    series = "\n".join(['"DC System Size (kW)","4"', '"Month","Day","Hour","AC System Output (W)"', *rows])
    project = bill(tmp_path, series, use="AC System Output")
    assert (project.alarms(), project.cost()) == ([], approx(8760))


@pytest.mark.parametrize("label", ["{0:%H:%M}", "{1:%H:%M}", "{0:%H:%M}-{1:%H:%M}", "{0:%H} - {1:%H}"])
def test_a_row_for_each_day(tmp_path, label):
    labels = [label.format(start, end) for start, end in steps("spring")[:24]]
    rows = [f"A7,{day}.05.2023," + ",".join([str(kwh)] * 24) + f",{24 * kwh}" for day, kwh in ((13, 1), (14, 3))]
    series = "\n".join(["Meter,Date," + ",".join(labels) + ",Total", *rows])
    project = bill(tmp_path, series, use="value", top="series: {units: {value: kWh}}")
    assert (project.alarms(), project.cost()) == ([], approx(2 * 8760))


def test_a_missing_hour_is_no_clock_change(tmp_path):
    series = nord_pool("autumn").replace("28-10-2023;05\xa0-\xa006;3,5;1000,00\n", "")
    (finding,) = bill(tmp_path, series, price="DK1").alarms()
    assert (finding.code, finding.place.line) == ("series-gap", 9)


def test_a_placeholder_is_a_gap_and_no_fault_of_the_decimals(tmp_path):
    (finding,) = bill(tmp_path, smard("autumn"), price="Belgien").alarms()
    assert (finding.code, finding.place.line) == ("series-gap", 2)


def test_two_auctions_in_one_export_are_named_as_the_cause(tmp_path):
    header, *rows = entso_e("spring").splitlines()
    doubled = [row.replace("Without Sequence", f"Sequence {n}") for row in rows for n in (1, 2)]
    (finding,) = bill(tmp_path, "\n".join([header, *doubled]), price="Day-ahead Price").alarms()
    assert "one series for each 'Sequence': 'Sequence 1', 'Sequence 2'" in finding.message


@pytest.mark.parametrize(("first", "codes"), [(52_000, ["ambiguous-unit"]), (1, [])])
def test_the_running_total_of_a_meter_gets_a_warning(tmp_path, first, codes):
    series = "time,meter [kWh]\n" + "\n".join(f"{hour},{first + hour}" for hour in range(48))
    assert [finding.code for finding in bill(tmp_path, series, use="meter").alarms()] == codes

from waccflow.report.place_names import place_names


def test_codes_of_countries_get_their_names():
    edges = {"EL-UK": ["EL", "UK"], "to_hub": ["UK", "north_sea_hub"]}
    assert place_names(["EL", "UK", "MDA", "XK", "north_sea_hub"], edges) == {
        "EL": "Greece",
        "UK": "United Kingdom",
        "MDA": "Moldova",
        "XK": "Kosovo",
        "EL-UK": "Greece–United Kingdom",
    }


def test_codes_of_regions_are_not_taken_for_countries():
    assert place_names(["DE", "MD", "NY"], {}) == {}


def test_two_nodes_do_not_get_one_name():
    assert place_names(["EL", "GR"], {}) == {}

"""Each sheet here holds the same two relays, in another layout."""

import pytest

from tests.audit.reading.sample import faults, grid, read, values

CLEAN = """
station | relay | model | ct_ratio | phase_pickup_a | timer_1_ms
Ash | 50A | BF21A | 1200/5 | 4 | 100
Ash | 50B | BF21B | 600/5 | 2 | 150
"""
LAYOUTS = {
    "titles, gaps and notes": """
 | Relay settings, north region
 | Revision | 4
 |
 | Substation | Device | Type | | CTR | Phase pickup | Timer 1
 | Ash | 50A | BF21A | | 1200/5 | 4 | 100
 |
 | Ash | 50B | BF21B | | 600/5 | 2 | 150
 |
 | Note: all as found | see the drawing
 | Checked by | A B | 2024-03-05
 | Total | | | | | 6 | 250
""",
    "units row and repeated header": """
Station | Relay | Model | CTR | Phase pickup | Timer 1
 | | | - | A pri | (s)
Ash | 50A | BF21A | 1200/5 | 960 | 0.1
Station | Relay | Model | CTR | Phase pickup | Timer 1
 | | | - | A pri | (s)
Ash | 50B | BF21B | 600/5 | 240 | 0.15
""",
    "two-row header": """
Station | Relay | Model | CT | | Pickup (A) | | Timer (s) |
 | | | primary | secondary | Phase | Ground | 1 | 2
Ash | 50A | BF21A | 1200 | 5 | 4 | | 0.1 |
Ash | 50B | BF21B | 600 | 5 | 2 | | 0.15 |
""",
    "groups above the header": """
Identity | | | Primary values | | Timers (s)
Station | Relay | Model | Max fault | Phase pickup | Timer 1 | CTR
Ash | 50A | BF21A | | 960 | 0.1 | 1200/5
Ash | 50B | BF21B | | 240 | 0.15 | 600/5
""",
    "a group that is named like a key": """
Relay | | | | Settings
Station | Device | Model | Panel | CTR | Phase pickup | Timer 1
Ash | 50A | BF21A | P1 | 1200/5 | 4 | 100
Ash | 50B | BF21B | P2 | 600/5 | 2 | 150
 |
Settings agreed | A B
Copies to | Stores
""",
    "keys repeated in both header rows": """
Station | Relay | Model | CT | Pickup | Timer 1
Station | Relay | Model | ratio | phase | s
Ash | 50A | BF21A | 1200/5 | 4 | 0.1
Ash | 50B | BF21B | 600/5 | 2 | 0.15
""",
    "header broken over two rows": """
Station | Relay | Relay | CT | Phase | Timer 1
name | ID | type | ratio | pickup | (s)
Ash | 50A | BF21A | 1200/5 | 4 | 0.1
Ash | 50B | BF21B | 600/5 | 2 | 0.15
""",
    "station label": """
Station: | Ash | Date: | 2024-03-05
Relay | Model | CTR | Phase pickup | Timer 1
50A | BF21A | 1200/5 | 4 | 100
50B | BF21B | 600/5 | 2 | 150
""",
    "tables down one sheet": """
Station: Ash
Relay | Model | CTR | Phase pickup | Timer 1
50A | BF21A | 1200/5 | 4 | 100
 |
Backup relays
Timer 1 (s) | Type | Device | Phase pickup | CT ratio
0.15 | BF21B | 50B | 2 | 600/5
""",
    "long export": """
Station | Relay | Model | Setting | Value | Unit
Ash | 50A | BF21A | CT primary | 1200 | A
Ash | 50A | BF21A | CT secondary | 5 | A
Ash | 50B | BF21B | ct_ratio | 600/5 | ratio
Ash | 50A | BF21A | Phase pickup | 4 | A
Ash | 50B | BF21B | phase_pickup_a | 240 | A pri
Ash | 50A | BF21A | timer_1_ms | 0.1 | s
Ash | 50B | BF21B | Timer 1 | 150 |
""",
    "long export with the model as a setting": """
Substation: Ash
Device | Parameter | Setting
50A | Model | BF21A
50A | CTR | 1200/5
50A | Phase pickup | 4
50A | Timer 1 | 100
50B | Model | BF21B
50B | CTR | 600/5
50B | Phase pickup | 2
50B | Timer 1 | 150
""",
    "setting sheets": """
Relay setting sheet
Station | Ash
Relay | 50A
Model | BF21A
CT ratio | 1200/5 | | wye
Phase pickup | 4 | A | raised in 2020
Ground pickup | | A | to follow
Timer 1 | 0.1 | s
 |
Model | BF21B
Relay | 50B
CT ratio | 600/5
Phase pickup | 2 | A
Timer 1 | 150 | ms
""",
    "setting sheets under captions": """
Station: | Ash | Relay: | 50A
Model: | BF21A
 |
No. | Description | Range | Setting | Units
1 | CT ratio | | 1200/5
2 | Phase pickup | 1-10 | 4 | A
3 | Timer 1 | 50-500 | 100 | ms
 |
Station: Ash   Relay: 50B   Model: BF21B
No. | Description | Range | Setting | Units
1 | CT ratio | | 600/5
2 | Phase pickup | 1-10 | 2 | A
3 | Timer 1 | 50-500 | 0.15 | s
""",
    "units between labels and values": """
Station | Ash
Relay | 50A
Model | BF21A
CT ratio | | 1200/5
Phase pickup | A pri | 960
Timer 1 | s | 0.1
Relay | 50B
Model | BF21B
CT ratio | | 600/5
Phase pickup | A | 2
Timer 1 | s | 0.15
""",
    "labels side by side": """
Station | Ash | | CT ratio | 1200/5
Relay | 50A | | Phase pickup | 4
Model | BF21A | | Timer 1 | 100
 |
Station | Ash | | CT ratio | 600/5
Relay | 50B | | Phase pickup | 2
Model | BF21B | | Timer 1 | 150
""",
    "a column per relay": """
Station | Ash | Ash
Relay | 50A | 50B
Model | BF21A | BF21B
CT ratio | 1200/5 | 600/5
Phase pickup | 4 | 2
Timer 1 (s) | 0.1 | 0.15
""",
    "a column per relay, named in the heading": """
Station: Ash
Setting | Unit | 50A | 50B | Notes
Model | | BF21A | BF21B
CT ratio | | 1200/5 | 600/5 | 2 cores
Phase pickup | A | 4 | 2
Timer 1 | s | 0.1 | 0.15
""",
    "a column per relay, with a blank corner": """
Station: | Ash
 | 50A | 50B
Type | BF21A | BF21B
CT ratio | 1200/5 | 600/5
Phase pickup | 4 | 2
Timer 1 | 100 | 150
""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_clean_values(layout):
    loaded = read(LAYOUTS[layout])
    assert (values(loaded), loaded.findings, loaded.errors) == (values(read(CLEAN)), [], [])


def test_a_value_keeps_its_cell_in_any_layout():
    cells = {
        name: read(LAYOUTS[name]).records[1]._readings["timer_1_ms"].cell.cell
        for name in ("long export", "setting sheets", "a column per relay")
    }
    assert [*cells.values()] == ["E8", "B14", "C6"]


def test_notes_are_listed():
    loaded = read(LAYOUTS["titles, gaps and notes"])
    assert [each.what for each in loaded.not_read] == ["rows 1–2, 9–11"]


def test_a_merged_cell_holds_for_all_that_it_covers():
    loaded = read(grid(CLEAN.replace("Ash | 50B", " | 50B"), merged=[(1, 0, 2, 0)]))
    assert values(loaded) == values(read(CLEAN))
    assert loaded.records[1]._readings["station"].cell.cell == "A2"
    across = LAYOUTS["a column per relay"].replace("Ash | Ash", "Ash")
    assert values(read(grid(across, merged=[(0, 1, 0, 2)]))) == values(read(CLEAN))


def test_a_station_label_between_rows_starts_another_station():
    rows = "Station: Ash\nRelay|Model|Timer 1\n1|BF21A|90\nStation:|Oak\n1|BF21A|80"
    assert [*values(read(rows))] == ["Ash/1", "Oak/1"]


def test_a_setting_sheet_may_have_its_cts_below():
    loaded = read("Station|Ash\nRelay|87\nModel|BUS11B\nZone|Main\n|\nCircuit|CT ratio\nCB1|600/5")
    assert ([*values(loaded)], loaded.findings) == (["Ash/87", "Ash/Main/CB1"], [])


def test_a_setting_sheet_with_no_relay_is_named_after_its_sheet():
    loaded = read(grid("Station|Ash\nModel|BF21A\nTimer 1|100", name="50A"))
    assert values(loaded)["Ash/50A"]["timer_1_ms"] == 100
    assert "named after its sheet" in loaded.assumptions[0]


def test_rival_values_on_a_setting_sheet_are_not_chosen_between():
    loaded = read(
        "Station|Ash\nRelay|1\nModel|BF21A\nSetting|As found|As left\nTimer 1|90|100\nTimer 2|50|50"
    )
    assert faults(loaded) == [("input.duplicate", "fail", "B5")]
    assert loaded.records[0].timer_2_ms == 50


def test_the_policy_chooses_among_past_and_present_rows():
    long = "station|relay|model|setting|value|Status"
    long += "\nA|1|BF21A|Timer 1|90|Old\nA|1|BF21A|Timer 1|80|In use"
    wide = "station|relay|model|Timer 1|Status\nA|1|BF21A|90|Old\nA|1|BF21A|80|In use"
    for rows in (long, wide):
        (finding,) = read(rows).findings
        assert finding.rule == "input.duplicate"
        assert '"Status"' in finding.mend
        assert "[rows]" in finding.mend
        loaded = read(rows, rows={"status": ["in use"]})
        assert (loaded.records[0].timer_1_ms, loaded.findings) == (80, [])
        assert [each.what for each in loaded.not_read] == ["row 2"]


def test_names_that_look_like_headers_stay_data():
    assert [*values(read("station | frequency_hz\nBattery | 60\nSite | 50"))] == ["Battery", "Site"]
    rows = "station | breaker | zone_1\nAsh | B1 | Zone\n |\nAsh | Breaker | Zone"
    assert [*values(read(grid(rows, name="Breakers")))] == ["Ash/B1", "Ash/Breaker"]


def test_hidden_rows_are_read_and_marked():
    loaded = read(grid(CLEAN, hidden_rows={2}))
    assert [record.relay for record in loaded.hidden] == ["50B"]


def test_a_sheet_with_no_table_is_a_warning_unless_it_is_empty_or_our_own_prose():
    loaded = read(
        grid("Minutes\nTea | Cake", name="Meeting"),
        grid([], name="Sheet3"),
        grid("Hello", name="Read me"),
    )
    assert faults(loaded) == [("input.header", "warn", "A1")]
    assert [each.sheet for each in loaded.not_read] == ["Meeting", "Sheet3", "Read me"]

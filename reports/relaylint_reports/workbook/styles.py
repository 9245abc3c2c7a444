"""How the workbook's cells look, in the property names that both writers know."""

from relaylint_reports.workbook.sheets import Kind

Style = dict[str, str | int | bool]

_NAVY, _FAINT = "#1B2A3D", "#5A6675"
_TONES = {
    "error": ("#86198F", "#F8E6FA"),
    "fail": ("#B3261E", "#FCE9E7"),
    "warn": ("#8A5700", "#FDF0D2"),
    "unchecked": ("#2A5C96", "#E3EDF9"),
    "waived": ("#5F4AA0", "#EDE9F9"),
    "pass": ("#1D6F42", "#E2F3E9"),
}
_TONES |= {"not ready": _TONES["fail"], "incomplete": _TONES["unchecked"], "ready": _TONES["pass"]}
_TEXT: Style = {"valign": "top", "text_wrap": True}
_DATE: Style = {"num_format": "yyyy-mm-dd", "align": "left"}
_BLANK: Style = {**_TEXT, "bg_color": "#FFFBE6", "border": 1, "border_color": "#B9C2CC"}

TITLE: Style = {"bold": True, "font_size": 14, "font_color": _NAVY}
HEADER: Style = {**_TEXT, "bold": True, "font_color": "#FFFFFF", "bg_color": _NAVY}
COLUMNS: dict[Kind, Style] = {
    "text": _TEXT,
    "state": _TEXT,
    "unwrapped": {"valign": "top"},
    "date": _TEXT | _DATE,
    "blank": _BLANK,
    "blank date": _BLANK | _DATE,
}
# An outcome's row style is for the verdict, in large letters of its colour.
ROWS: dict[str, Style] = {
    "prose": {},
    "heading": {"bold": True, "font_size": 13, "font_color": _NAVY},
    "header": {**_TEXT, "bold": True, "bg_color": "#EAEEF3"},
    "row": {**_TEXT, "align": "left"},
    "note": {"font_color": _FAINT},
    "alarm": {"bold": True, "font_color": _TONES["error"][0]},
    **{
        f"{word} count": {"align": "left", "font_color": font} for word, (font, _) in _TONES.items()
    },
    **{
        word: {"bold": True, "font_size": 20, "font_color": font}
        for word, (font, _) in _TONES.items()
    },
}
# By how the word of an outcome or a verdict begins.
STATES: dict[str, Style] = {
    word: {"font_color": font, "bg_color": fill} for word, (font, fill) in _TONES.items()
}
MARGINS = {"left": 0.4, "right": 0.4, "top": 0.5, "bottom": 0.7}

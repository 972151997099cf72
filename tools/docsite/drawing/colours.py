"""One colour for each role that a field can have, the same in every format and every drawing."""

ROLES = {
    "blue": "control flag base count node",
    "violet": "addition predicted header magic revision name tree_bytes leaves",
    "green": "literal next diction leaf",
    "amber": "length size",
    "rose": "offset",
    "teal": "history rank code",
}
COLOURS = {name: colour for colour, names in ROLES.items() for name in names.split()}


def colour_of(field_name: str) -> str:
    return COLOURS.get(field_name, "grey")

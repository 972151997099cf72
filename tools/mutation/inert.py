"""The rule for what is not mutated: what only people, the trace or the size limit read."""

import libcst as cst

EVERY = slice(None)
INERT_ARGUMENTS = {
    # Messages. A requirement ID and a bit position are no part of the message.
    "invalid": [slice(1, 2)],
    "tolerate": [slice(1, 2)],
    "EncodeError": [slice(1, 2)],
    "ParameterError": [EVERY],
    "refuse": [EVERY],
    "bad_line": [EVERY],
    # A parameter as help shows it. The default that a codec applies is in its signature, and is mutated there.
    **{kind: [slice(0, 3)] for kind in ("Parameter", "Number", "Choice", "Switch", "File")},
    # What the trace says of a field or of output. A field's rule for a cut stream is not among these.
    "FieldKind": [slice(0, 2), slice(3, None)],
    "finish": [slice(1, None)],
    "give": [slice(1, None)],
    "PartFields": [EVERY],
}
"""By the name of the function called: the places of its inert arguments."""
INERT_KEYWORDS = {"meaning", "opens_token"}
INERT_VARIABLES = {"reason", "hint", "not_raw", "line_number", "meaning", "requirement", "PARAMETERS", "QUICKLY_COPIED"}
INERT_STATEMENTS = {"credit", "reserve", "refuse_bomb"}
"""Calls that only fill the trace or hold the output against `max_size`, which no vector comes near."""
INERT_FUNCTIONS = {"describe", "bad_line", "train", "format_model", "refuse_bomb"}
"""Two that make messages, two that make model files, which neither `encode` nor `decode` calls, and the size limit."""


def inert_children(node: cst.CSTNode) -> list[cst.CSTNode]:
    """The parts of a node that are left alone, with all that is in them."""
    match node:
        case cst.Call(func=cst.Name(value=name) | cst.Attribute(attr=cst.Name(value=name))):
            placed = [argument for places in INERT_ARGUMENTS.get(name, []) for argument in node.args[places]]
            return [*placed, *(each for each in node.args if each.keyword and each.keyword.value in INERT_KEYWORDS)]
        case cst.If(test=cst.Attribute(attr=cst.Name(value="trace"))):
            return [node.body]
    return []


def is_inert(node: cst.CSTNode) -> bool:
    match node:
        case cst.Annotation() | cst.Decorator() | cst.Expr(value=cst.SimpleString()):
            return True
        case cst.Expr(value=cst.Call(func=cst.Name(value=name) | cst.Attribute(attr=cst.Name(value=name)))):
            return name in INERT_STATEMENTS
        case cst.AnnAssign(annotation=cst.Annotation(annotation=cst.Name(value="TypeAlias"))):
            return True
        case cst.Assign(targets=[cst.AssignTarget(target=cst.Name(value=name))]):
            return name in INERT_VARIABLES
        case cst.FunctionDef():
            return node.name.value in INERT_FUNCTIONS
    return False


def changes_inert_argument(node: cst.CSTNode, changed: cst.CSTNode) -> bool:
    """mutmut drops or blanks an argument by changing the call around it."""
    if not (isinstance(node, cst.Call) and isinstance(changed, cst.Call)):
        return False
    return any(argument not in changed.args for argument in inert_children(node))

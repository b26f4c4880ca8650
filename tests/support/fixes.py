"""Applying a fix of the JSON output, as an editor would."""


def apply_fix(root, fix):
    # From the end, so that earlier positions stay valid.
    in_order = sorted(fix["edits"], key=lambda edit: (edit["line"], edit["column"]))
    for edit in reversed(in_order):
        file = root / edit["path"]
        text = file.read_bytes().decode()
        start = _offset(text, edit["line"], edit["column"])
        end = _offset(text, edit["end_line"], edit["end_column"])
        file.write_bytes((text[:start] + edit["text"] + text[end:]).encode())


def _offset(text, line, column):
    return sum(len(before) + 1 for before in text.split("\n")[: line - 1]) + column - 1

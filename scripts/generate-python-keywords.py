"""Prints the Python client's scenario keywords as a TypedDict, with the protos' comments as their documentation.

The argument is a descriptor set of scenario.proto and its imports, with source information.
"""

import pathlib
import runpy
import sys
import textwrap

from google.protobuf import descriptor_pb2, descriptor_pool

# The package itself cannot be imported while its stubs are missing.
SCHEMA = runpy.run_path(str(pathlib.Path(__file__).parents[1] / "clients/python/src/leo_handover/_schema.py"))
FIELD = descriptor_pb2.FieldDescriptorProto
TYPES = {FIELD.TYPE_DOUBLE: "float", FIELD.TYPE_INT32: "int", FIELD.TYPE_BOOL: "bool", FIELD.TYPE_STRING: "str"}
MESSAGES, FIELDS = 4, 2

TABLE = "Or a table, as a path or a DataFrame."
SHORT_FORMS = {
    "constellation": "A preset's name, Walker notation, the path of a file of orbits or of a folder, a design, or a list of those.",
    "start_time": "A datetime with a time zone, or ISO 8601 text with one.",
    "random_terminals": "Their number, or a dict of count, seed and uniform_in_latitude.",
    **dict.fromkeys(["terminals", "tracks", "timeline", "gateways", "modcods"], TABLE),
}


def comments_in(files):
    """By each field's full name."""
    comments = {}
    for file in files:
        for location in file.source_code_info.location:
            if len(location.path) == 4 and (location.path[0], location.path[2]) == (MESSAGES, FIELDS):
                message = file.message_type[location.path[1]]
                name = f"{file.package}.{message.name}.{message.field[location.path[3]].name}"
                comments[name] = " ".join(location.leading_comments.split())
    return comments


def type_of(field):
    if field.enum_type is not None:
        names = [name for name in SCHEMA["enum_names"](field.enum_type).values() if name]
        return f"Literal{names} | str | None"
    is_plain = field.type in TYPES and not SCHEMA["is_repeated"](field) and field.name not in SHORT_FORMS
    return f"{TYPES[field.type]} | None" if is_plain else "Any"


def documentation(path, comments):
    field = path[-1]
    sentences = [f"Of {path[0].name}:" if len(path) > 1 else "", comments[field.full_name], SHORT_FORMS.get(field.name, "")]
    return " ".join(filter(None, sentences)).replace("\\", "\\\\").replace('"', "'")


def wrapped(text, later_indent):
    return textwrap.fill(text, 120, initial_indent=" " * 4, subsequent_indent=" " * later_indent, break_on_hyphens=False)


def main():
    files = descriptor_pb2.FileDescriptorSet.FromString(pathlib.Path(sys.argv[1]).read_bytes()).file
    pool = descriptor_pool.DescriptorPool()
    for file in files:
        pool.Add(file)
    comments = comments_in(files)
    paths = SCHEMA["flat_fields"](pool.FindMessageTypeByName("handover.v1.Scenario"))

    sys.stdout.reconfigure(encoding="utf-8")
    print('"""Generated from scenario.proto by scripts/generate-python-stubs.sh."""\n')
    print("from typing import Any, Literal, TypedDict\n\n")
    print("class ScenarioKeywords(TypedDict, total=False):")
    print('    """The keywords of a scenario:\n')
    for name, path in paths.items():
        print(wrapped(f"{name}: {documentation(path, comments)}", later_indent=8))
    print('    """')
    for name, path in paths.items():
        print(f"\n    {name}: {type_of(path[-1])}")
        print(wrapped(f'"""{documentation(path, comments)}"""', later_indent=4))


if __name__ == "__main__":
    main()

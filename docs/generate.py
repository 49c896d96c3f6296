"""`make generated`: writes the reference pages from the schemas."""

import json
from pathlib import Path

DOCS = Path(__file__).resolve().parent
NOTICE = "<!-- Generated from schemas/{}.schema.json by `make generated`. Edit the schema, not this page. -->"
BUDGET = """# Format reference

Every key of a budget file, in format 1. [Writing a budget](budgets.md) explains them by topic, and `budgetc schema`
prints the JSON Schema behind this page.

- Keys are case-sensitive: `u` and `U` differ. Chosen words are not, and their synonyms stand in brackets.
- An unknown key, a repeated key and a key left blank are errors. `null` removes an inherited key.
- A value is read as what its place expects: `1e-6` is a number, `010` is ten, and `serial: 0012345` is text as typed.
- A file in format 1 opens in every later release. A newer format is refused."""
RESULT = """# The JSON result

What `eval --json` prints, `build -f json` writes and `Evaluation.to_dict()` returns. `budgetc schema result` prints
the JSON Schema behind this page. Numbers are unrounded and in the measurand's unit. A section that the budget does not
ask for is absent. Later releases may add keys, but keep these."""
PAGES = {"format.md": ("budget", BUDGET), "result.md": ("result", RESULT)}
WORDS = {"string": "text", "integer": "whole number", "boolean": "true or false", "number": "number"}
BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤"}


class Page:
    def __init__(self, schema):
        self.schema = schema
        self.sections = {"Top level": schema}
        self.values = {}

    def section(self, name, schema):
        self.sections.setdefault(name, schema)
        return f"[{name}](#{name.replace('.', '').lower()})"

    def referred(self, name):
        schema = self.schema["$defs"][name]
        if "object" in schema["type"]:
            return self.kind(name, schema)
        if name == "text":
            return name
        self.values[name] = schema
        return f"[{name}](#values)"

    def kind(self, name, schema):
        """What may stand at this place, in words."""
        if "$ref" in schema:
            return self.referred(schema["$ref"].rpartition("/")[2])
        if "anyOf" in schema:
            return ", or ".join(self.kind(name, one) for one in schema["anyOf"])
        if "enum" in schema or "const" in schema:
            return choices(schema)
        types = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
        return ", or ".join(dict.fromkeys(self.of_type(name, schema, one) for one in types if one != "null"))

    def of_type(self, name, schema, type):
        if type == "array":
            return f"list of {self.kind(name, schema['items'])}".replace("of list", "of lists")
        if type == "object" and "properties" in schema:
            return self.section(name, schema)
        if type == "object":
            return f"names, each with {self.kind(name, schema['additionalProperties'])}"
        if type == "string":
            word = schema.get("pattern", "").strip("^$")
            return f"`{word}`" if word.isalpha() else "text"
        if type == "integer" and schema.get("maximum", 9) < 3:
            return " or ".join(map(str, range(schema["minimum"], schema["maximum"] + 1)))
        bounds = " and ".join(f"{sign} {schema[key]}" for key, sign in BOUNDS.items() if key in schema)
        return f"{WORDS[type]} {bounds}".strip()

    def blocks(self):
        done = 0
        while done < len(self.sections):  # a table names further sections as it is written
            name, schema = list(self.sections.items())[done]
            yield f"## {name}"
            if done:
                yield schema["description"]
            prefix = f"{name}." if done else ""
            rows = [
                (f"`{key}`", self.kind(prefix + key, inner), inner["description"])
                for key, inner in schema["properties"].items()
            ]
            yield table(("Key", "Value", "Meaning"), rows)
            done += 1
        yield "## Values"
        yield table(("Value", "Meaning"), [(name, one["description"]) for name, one in sorted(self.values.items())])


def choices(schema):
    synonyms = schema.get("x-synonyms", {})
    said = []
    for word in schema.get("enum", [schema.get("const")]):
        if word is not None and word not in synonyms:
            others = ", ".join(other for other, meant in synonyms.items() if meant == word)
            said.append(f"`{word}` ({others})" if others else f"`{word}`")
    return ", ".join(said)


def table(headings, rows):
    lines = [" | ".join(cell.replace("|", "\\|") for cell in row) for row in (headings, ["---"] * len(headings), *rows)]
    return "\n".join(f"| {line} |" for line in lines)


def pages():
    for page, (name, opening) in PAGES.items():
        schema = json.loads((DOCS.parent / f"schemas/{name}.schema.json").read_text(encoding="utf-8"))
        yield DOCS / page, "\n\n".join([NOTICE.format(name), opening, *Page(schema).blocks()]) + "\n"


if __name__ == "__main__":
    for path, text in pages():
        path.write_text(text, encoding="utf-8", newline="\n")

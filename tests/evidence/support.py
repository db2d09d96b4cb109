"""Small ReqIF files and test reports, written as the tools write them."""

from xml.sax.saxutils import escape, quoteattr

RESULTS = {"pass": "", "fail": "<failure/>", "error": "<error/>", "skip": "<skipped/>"}


def case(name, outcome="pass", classname="tests.brakes", timestamp=None, **properties):
    listed = "".join(f"<property name={quoteattr(key)} value={quoteattr(text)}/>" for key, text in properties.items())
    stamp = f' timestamp="{timestamp}"' if timestamp else ""
    inside = f"<properties>{listed}</properties>{RESULTS.get(outcome, outcome)}"
    return f"<testcase classname={quoteattr(classname)} name={quoteattr(name)}{stamp}>{inside}</testcase>"


def junit(files, *cases, at="2025-03-01T10:00:00", name="junit.xml"):
    stamp = f' timestamp="{at}"' if at else ""
    return files.csv(name, f'<testsuites><testsuite name="suite"{stamp}>', *cases, "</testsuite></testsuites>")


def spec_object(identifier, type="Requirement Type", **attributes):
    """An attribute such as Text stands for ReqIF.Text; a value that starts with < is XHTML."""
    standard = ("Text", "Name", "ChapterName", "Foreign")
    named = {(f"ReqIF.{name}" if name.startswith(standard) else name): text for name, text in attributes.items()}
    return identifier, type, named


def reqif_text(*objects, relations=(), document="SRS", prefix=None, tree=None, tool="A tool"):
    """`relations` are (source, type, target). `tree` nests identifiers as dictionaries, and is flat by default."""
    types = {}
    for _, type, attributes in objects:
        types.setdefault(type, {}).update(attributes)
    declared = "".join(_type("SPEC-OBJECT-TYPE", type, names) for type, names in types.items())
    declared += "".join(_type("SPEC-RELATION-TYPE", type, ()) for type in {relation[1] for relation in relations})
    declared += _type("SPECIFICATION-TYPE", "Module", ["ReqIF.Prefix"])
    listed = "\n".join(
        f'<SPEC-OBJECT IDENTIFIER="{identifier}">{_values(type, attributes)}{_ref("TYPE", type)}</SPEC-OBJECT>'
        for identifier, type, attributes in objects
    )
    related = "\n".join(
        f"<SPEC-RELATION>{_ref('SOURCE', start)}{_ref('TARGET', end)}{_ref('TYPE', type)}</SPEC-RELATION>"
        for start, type, end in relations
    )
    tree = {one[0]: {} for one in objects} if tree is None else tree
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:x="http://www.w3.org/1999/xhtml">
<THE-HEADER><REQ-IF-HEADER><SOURCE-TOOL-ID>{tool}</SOURCE-TOOL-ID></REQ-IF-HEADER></THE-HEADER>
<CORE-CONTENT><REQ-IF-CONTENT><SPEC-TYPES>{declared}</SPEC-TYPES>
<SPEC-OBJECTS>{listed}</SPEC-OBJECTS><SPEC-RELATIONS>{related}</SPEC-RELATIONS>
<SPECIFICATIONS><SPECIFICATION IDENTIFIER="s" LONG-NAME="{document}">{_ref("TYPE", "Module")}
{_values("Module", {"ReqIF.Prefix": prefix} if prefix else {})}{_children(tree)}</SPECIFICATION></SPECIFICATIONS>
</REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>"""


def reqif(files, *objects, name="srs.reqif", **options):
    return files.csv(name, reqif_text(*objects, **options))


def links(log, *types):
    return {f"{link.from_id} {link.type} {link.to_id}" for link in log.network().links if link.type in types}


def _ref(role, identifier):
    kind = {"TYPE": "SPEC-OBJECT-TYPE", "DEFINITION": "ATTRIBUTE-DEFINITION-STRING"}.get(role, "SPEC-OBJECT")
    return f"<{role}><{kind}-REF>{escape(identifier)}</{kind}-REF></{role}>"


def _type(tag, type, names):
    attributes = "".join(f'<ATTRIBUTE-DEFINITION-STRING IDENTIFIER="{type}.{n}" LONG-NAME="{n}"/>' for n in names)
    return f'<{tag} IDENTIFIER="{type}" LONG-NAME="{type}"><SPEC-ATTRIBUTES>{attributes}</SPEC-ATTRIBUTES></{tag}>'


def _values(type, attributes):
    def value(name, text):
        definition = _ref("DEFINITION", f"{type}.{name}")
        if text.startswith("<"):
            return f"<ATTRIBUTE-VALUE-XHTML>{definition}<THE-VALUE>{text}</THE-VALUE></ATTRIBUTE-VALUE-XHTML>"
        return f"<ATTRIBUTE-VALUE-STRING THE-VALUE={quoteattr(text)}>{definition}</ATTRIBUTE-VALUE-STRING>"

    return f"<VALUES>{''.join(value(name, text) for name, text in attributes.items())}</VALUES>"


def _children(tree):
    places = (
        f"<SPEC-HIERARCHY>{_ref('OBJECT', one)}{_children(below)}</SPEC-HIERARCHY>" for one, below in tree.items()
    )
    return f"<CHILDREN>{''.join(places)}</CHILDREN>"

"""Rewrites the lists of link types in the .cypher files from the roles in haztrace/graph_schema/areas.

Usage: python tools/link_lists.py
"""

from pathlib import Path

from haztrace.queries.link_lists import with_derived_lists

if __name__ == "__main__":
    for path in (Path(__file__).parents[1] / "haztrace").rglob("*.cypher"):
        query = path.read_text(encoding="utf-8")
        derived = with_derived_lists(query)
        if derived != query:
            path.write_text(derived, encoding="utf-8", newline="\n")
            print(f"Rewrote {path.name}.")

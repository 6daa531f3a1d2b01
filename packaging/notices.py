"""Prints the third-party notices of a published solfit, and fails if something that it ships has none.

Usage: notices.py PUBLISHED_FOLDER NUGET_PACKAGES_FOLDER

A package's own licence and notice files are copied. Where a package only names its licence, the text is that in
licences/, under the copyright line of the package. licences/attributions.json adds the lines that are in a project's
repository but not in its package.
"""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
LICENCES = ROOT / "packaging" / "licences"
ATTRIBUTIONS = json.loads((LICENCES / "attributions.json").read_text(encoding="utf-8"))

ASSET_KINDS = ("runtime", "native", "resources", "runtimeTargets")
LICENCE_FILE = re.compile(r"(licen[sc]e|copying)(\.\w+)?", re.IGNORECASE)
NOTICE_FILE = re.compile(r"(third-?party-?)?notices?(\.\w+)?", re.IGNORECASE)
OWN_FILE = re.compile(r"solfit(\..+)?|Fitting(\.\w+)*\.(dll|xml|pdb)|DotnetToolSettings\.xml")


class MissingNotice(Exception):
    pass


@dataclass
class Component:
    name: str
    credits: list[str]
    texts: list[str]


def read(path):
    return path.read_text(encoding="utf-8-sig").strip()


def shipped_packages(published):
    """The "Id/version" of each package, the runtime among them, that gave the folder a file."""
    manifest = json.loads(read(published / "solfit.deps.json"))
    present = {path.name for path in published.rglob("*") if path.is_file()}
    unexplained = {name for name in present if not OWN_FILE.fullmatch(name)}
    shipped = []
    for library, assets in manifest["targets"][manifest["runtimeTarget"]["name"]].items():
        files = {Path(asset).name for kind in ASSET_KINDS for asset in assets.get(kind, {})}
        if manifest["libraries"][library]["type"] != "project" and files & present:
            shipped.append(library.removeprefix("runtimepack."))
            unexplained -= files
    if unexplained:
        raise MissingNotice(f"No package accounts for {', '.join(sorted(unexplained))}.")
    return sorted(shipped, key=str.lower)


def standard_text(library, expression):
    """The text of a licence that an SPDX expression offers."""
    for choice in expression.split(" OR "):
        path = LICENCES / f"{choice}.txt"
        if path.is_file():
            return read(path)
    raise MissingNotice(f"{library} holds no licence file, and packaging/licences has no text for '{expression}'.")


def package(library, packages_folder):
    name, version = library.split("/")
    folder = packages_folder / library.lower()
    metadata = ElementTree.parse(folder / f"{name.lower()}.nuspec").find("{*}metadata")
    files = sorted(folder.iterdir())
    licences = [read(path) for path in files if LICENCE_FILE.fullmatch(path.name)]
    notices = [read(path) for path in files if NOTICE_FILE.fullmatch(path.name)]
    credits = [line for line in (metadata.findtext("{*}copyright"), ATTRIBUTIONS.get(name)) if line]
    if not licences:
        licences = [standard_text(library, metadata.findtext("{*}license", ""))]
        if not credits:
            raise MissingNotice(f"{library} has no copyright line. Add it to packaging/licences/attributions.json.")
    return Component(f"{name} {version}", credits, licences + notices)


def fonts():
    """The embedded fonts. The licence of Family-Style.ttf is Family-LICENSE.txt."""
    for font in sorted((ROOT / "reports" / "Fonts").glob("*.[ot]tf")):
        licence = font.with_name(font.stem.split("-")[0] + "-LICENSE.txt")
        if not licence.is_file():
            raise MissingNotice(f"The font {font.name} has no {licence.name}.")
        yield Component(f"The font {font.stem}", [], [read(licence)])


def studies():
    for manifest in sorted((ROOT / "datasets" / "BuiltIn").glob("*.json")):
        for name, study in json.loads(read(manifest))["studies"].items():
            credits = [study[key] for key in ("citation", "credit") if key in study]
            yield Component(f"The measurements {name}", credits, [])


def render(components):
    """Lists the components, and then each distinct text once."""
    texts = list(dict.fromkeys(text for component in components for text in component.texts))
    lines = ["solfit includes the following work of others. The numbered texts follow the list.", ""]
    for component in components:
        lines.append(component.name)
        lines.extend(f"    {credit}" for credit in component.credits)
        if component.texts:
            numbers = ", ".join(str(texts.index(text) + 1) for text in component.texts)
            lines.append(f"    Licence and notices: text {numbers}")
        lines.append("")
    for number, text in enumerate(texts, start=1):
        users = [component.name for component in components if text in component.texts]
        lines.extend(["=" * 80, f"Text {number}, for", *(f"    {user}" for user in users), "=" * 80, "", text, ""])
    return "\n".join(lines)


def main(published, packages_folder):
    try:
        packages = [package(library, packages_folder) for library in shipped_packages(published)]
        sys.stdout.buffer.write(render([*packages, *fonts(), *studies()]).encode("utf-8"))
    except MissingNotice as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))

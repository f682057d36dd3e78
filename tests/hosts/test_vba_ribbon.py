"""The framerel tab, with the add-in's own VBA behind it."""

import re
import zipfile
from unittest import mock

import openpyxl
import pyopenvba
import pytest
from lxml import etree
from pyopenvba.apps.excel._model import Application, Workbooks
from pyopenvba.interpreter._objects import MemberSpec

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.excel.phrases import phrases
from framerel_addin.templates import NAMES
from tests.hosts.vba.excel import Excel

NAMESPACES = {
    "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility": "office/2006/01/customui",
    "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility": "office/2009/07/customui",
}
"""The ribbon's namespace that goes with each type of relationship."""


@pytest.fixture(scope="module")
def ribbon(xlam):
    return etree.fromstring(zipfile.ZipFile(xlam).read("customUI/customUI.xml"))


@pytest.fixture
def excel(xlam):
    excel = Excel(xlam)
    yield excel
    excel.close()


def test_the_ribbon_has_the_namespace_of_its_relationship(xlam, ribbon):
    relations = etree.fromstring(zipfile.ZipFile(xlam).read("_rels/.rels"))
    (kind,) = [one.get("Type") for one in relations if "customUI" in one.get("Target")]
    assert etree.QName(ribbon).namespace == "http://schemas.microsoft.com/" + NAMESPACES[kind]


def test_every_control_has_its_macro(xlam, ribbon):
    with pyopenvba.ExcelFile(xlam) as file:
        macros = re.findall(r"Public Sub (\w+)\(ByVal Control", file.get_module("FramerelRibbon"))
    assert set(ribbon.xpath("//@onAction | //@getLabel")) == set(macros)
    assert {
        f"{name} {language}{ending}" for name in NAMES for language in ("en", "uk") for ending in ("", " blank")
    } == set(ribbon.xpath("//@tag"))


@pytest.mark.parametrize(
    ("language", "country", "is_ukrainian"), [(1033, 380, False), (1058, 1, True), (1049, 380, True), (1049, 7, False)]
)
def test_labels_follow_the_users_language(excel, ribbon, language, country, is_ukrainian):
    excel.user.language, excel.user.country = language, country
    labels = {name: excel.label(name) for name in ribbon.xpath("//*[@getLabel]/@id")}
    assert all(label and label.isascii() != is_ukrainian for label in labels.values())
    assert labels["new_uk"] == ("Новий аркуш" if is_ukrainian else "New sheet in Ukrainian")
    assert is_ukrainian or labels["new_en_frame"] == "Reliability of a plane frame against plastic collapse"


def test_help_and_a_new_sheet_in_ukrainian(excel):
    excel.user.language = 1058
    assert excel.press("FramerelHelp").startswith("Щоб отримати довідку")
    excel.range("A1").vba_set("Formula", "=1+fr_bels(B1)")
    assert excel.press("FramerelHelp").startswith("FR_BELS(pf")

    sheets = []

    def add(books, template):
        sheets.extend(openpyxl.load_workbook(template).sheetnames)
        return excel.book

    with mock.patch.dict(Workbooks._vba_members, add=MemberSpec("Add", "method", add, parameters=("Template",))):
        assert excel.press("FramerelNewSheet", "member uk") == ""
    assert not sheets[0].isascii()


@pytest.mark.parametrize("language", ["en", "uk"])
def test_every_phrase_comes_through_whole(excel, language):
    assert {name: excel.run("Phrase", name, language) for name in phrases(language)} == phrases(language)


def test_every_function_is_registered_for_the_wizard(excel):
    described = []
    options = ("Macro", "Description", "Category", "ArgumentDescriptions")
    member = MemberSpec("MacroOptions", "method", lambda _, *values: described.append(values), parameters=options)
    with mock.patch.dict(Application._vba_members, macrooptions=member):
        excel.run("RegisterHelp")
    expected = [(f"'framerel.xlam'!{name}", len(function.arguments) + 1) for name, function in FUNCTIONS.items()]
    assert [(macro, texts.size) for macro, _, _, texts in described] == expected

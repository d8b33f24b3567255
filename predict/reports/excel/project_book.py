"""Writing a project workbook: its tables, notes and drop-down lists."""

from collections.abc import Iterable, Mapping, Sequence

from predict.catalog.finding import SURVEYS, TABLES, shipped
from predict.catalog.languages import OTHER
from predict.catalog.tables import shipped_table
from predict.project.requirements import ALLOCATION_METHODS
from predict.project.workbook import layout
from predict.project.workbook.layout import KeyHeading, SheetLayout
from predict.project.workbook.rows import WorkbookRow
from predict.reports.answer_text import blank_rule, choices_text, question_text
from predict.reports.excel.forms import Form, FormColumn, FormSheet

_SPARE_ROWS = 12
_ANSWER = [each.key for each in layout.ANSWERS.columns].index("answer")
_WIDTHS = {"@setting": 34, "@meaning": 70, "@text": 62, "@choices": 40, "note": 30, "@key": 50}
_ABOUT = (
    "This workbook is a project for predict. Every command takes it in place of a project file.",
    "Fill in the shaded cells, and save. A column's title has a note on what it holds. A blank "
    "takes the default; on the sheet Components, that is the value on the sheet Settings.",
    "You may insert rows and columns, reorder or add sheets, paste values and use formulas. Leave "
    "the names of these sheets, and the titles of columns and settings, as they are. A column of "
    'your own is not read, and gets a warning unless its title is "Notes" or starts with #.',
    "After you choose another survey or add a component, predict convert writes a copy of the "
    "workbook with the new questions on the sheet Answers.",
)


def project_workbook(sheets: Mapping[str, Sequence[WorkbookRow]], remark: str = "") -> bytes:
    """The workbook of these rows. A `remark` stands first on the sheet About."""
    form, lists = Form(), _lists(sheets)
    _settings(_sheet(form, layout.SETTINGS), sheets[layout.SETTINGS.name][0].cells, lists)
    for each in layout.SHEETS[1:]:
        sheet, rows = _sheet(form, each), sheets[each.name]
        for row in (*rows, *[WorkbookRow()] * _SPARE_ROWS):
            cells = row.cells | _question_cells(row)
            is_choice = each is layout.ANSWERS and not (row.question and row.question.kind)
            values = [cells.get(column.key, "") for column in each.columns]
            at = sheet.add_row(values, text_columns=[_ANSWER] * is_choice)
            if row.question:
                sheet.ask(at, _ANSWER, row.question)
        for column, heading in enumerate(each.columns):
            if heading.choices:
                sheet.offer(range(1, sheet.rows + 1), column, lists[heading.choices])
    form.about([remark, *_ABOUT])
    return form.to_bytes()


def _sheet(form: Form, sheet: SheetLayout) -> FormSheet:
    columns = [
        FormColumn(
            each.full_title,
            _WIDTHS.get(each.key, 22 if each.kind == "text" or each.key == "@value" else 13),
            each.note,
            is_text=each.kind == "text",
            is_input=each.key not in ("@setting", "@unit", *layout.ONLY_SHOWN),
        )
        for each in sheet.columns
    ]
    return form.sheet(sheet.name, columns)


def _settings(sheet: FormSheet, cells: Mapping[str, str], lists: Mapping[str, list[str]]) -> None:
    for group, headings in layout.SETTINGS_BY_GROUP.items():
        sheet.add_heading(group)
        for each in headings:
            row = [each.title, cells.get(each.key, ""), each.unit, _meaning(each)]
            at = sheet.add_row(row, text_columns=[1] * (each.kind == "text"))
            if each.choices:
                sheet.offer(range(at, at + 1), 1, lists[each.choices])


def _meaning(heading: KeyHeading) -> str:
    defaults = shipped_table("defaults")
    if heading.key not in defaults.rows:
        return heading.note
    return f"{heading.note} The default is {defaults.figure(heading.key):g}."


def _question_cells(row: WorkbookRow) -> dict[str, str]:
    if row.question is None or row.survey is None:
        return {}
    return {
        "@text": question_text(row.survey, row.question),
        "@choices": "\n".join([*choices_text(row.question), blank_rule(row.question)]).strip(),
    }


def _lists(sheets: Mapping[str, Sequence[WorkbookRow]]) -> dict[str, list[str]]:
    def names(sheet: SheetLayout, key: str) -> Iterable[str]:
        return dict.fromkeys(row.cells[key] for row in sheets[sheet.name])

    tables = [table for table in map(shipped_table, shipped(TABLES)) if table.basis]
    components = names(layout.COMPONENTS, "@component")
    return {
        "languages": [*shipped_table("assembler-equivalents").rows, OTHER],
        "surveys": list(shipped(SURVEYS)),
        "tables": [table.name for table in tables],
        "rows": list(dict.fromkeys(key for table in tables for key in table.rows)),
        "growth": [*shipped_table("growth").rows, "calibrated"],
        "duty cycles": list(shipped_table("duty-cycles").rows),
        "methods": list(ALLOCATION_METHODS),
        "groups": list(layout.GROUP_KINDS.values()),
        "components": list(components),
        "blocks": [*components, *names(layout.HARDWARE, "@block")],
    }

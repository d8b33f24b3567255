"""An answer sheet as a workbook to send round."""

from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from predict.catalog.answers import Sheet
from predict.catalog.questions import Question
from predict.catalog.survey import Survey
from predict.reports.answer_text import blank_rule, choices_text
from predict.reports.excel import sheets
from predict.reports.excel.sheets import PLAIN, TEXT, SheetColumn

_COLUMNS = {
    "section": 24,
    "id": 28,
    "question": 56,
    "answer": 18,
    "note": 36,
    "choices": 56,
    "effort": 9,
}
_ANSWER, _NOTE = 4, 5
_RULED = Border(bottom=Side("thin", color="BBBBBB"))


def answer_workbook(survey: Survey, filled: Sheet) -> bytes:
    workbook = sheets.new_workbook()
    listed = [(s.title or s.id, question) for s in survey.sections for question in s.questions]
    sheet = sheets.table_sheet(
        workbook,
        "Answers",
        [SheetColumn(title, PLAIN if title == "effort" else TEXT) for title in _COLUMNS],
        [
            (
                section,
                q.id,
                q.text,
                filled.answers.get(q.id),
                filled.notes.get(q.id),
                "\n".join([*choices_text(q), blank_rule(q)]).strip(),
                filled.efforts.get(q.id),
            )
            for section, q in listed
        ],
    )
    for at, width in enumerate(_COLUMNS.values(), 1):
        sheet.column_dimensions[get_column_letter(at)].width = width
    about = sheets.new_sheet(workbook, "About")
    about.column_dimensions["A"].width = 100
    for row, text in enumerate(
        (
            survey.title or survey.name,
            survey.description,
            f"Source ({survey.status}): {survey.source}",
            "Fill in the shaded cells, and leave the ids as they are. A note is your evidence, and "
            "reaches the report. Effort is optional: how hard an answer is to improve.",
        ),
        1,
    ):
        sheets.put(about, row, 1, text).alignment = sheets.WRAPPED
        sheets.fit_height(about, row, text, 100)
    # Lists live on a sheet, since one typed into a rule cannot hold commas or many choices.
    lists = sheets.new_sheet(workbook, "Choices")
    lists.sheet_state = "hidden"
    rules: dict[tuple[object, ...], DataValidation] = {}
    for row, (_, question) in enumerate(listed, 2):
        key = (question.kind, question.min, question.max, question.open, *question.options)
        if key not in rules:
            for at, choice in enumerate(question.options, 1):
                sheets.put(lists, at, len(rules) + 1, choice)
            rules[key] = _rule(question, get_column_letter(len(rules) + 1))
            sheet.add_data_validation(rules[key])
        rules[key].add(sheet.cell(row, _ANSWER).coordinate)
        for column, width in enumerate(_COLUMNS.values(), 1):
            sheet.cell(row, column).alignment = sheets.WRAPPED
            sheet.cell(row, column).border = _RULED
            sheets.fit_height(sheet, row, str(sheet.cell(row, column).value or ""), width)
        for column in (_ANSWER, _NOTE):
            sheet.cell(row, column).fill = sheets.INPUT_FILL
        if question.options:
            sheet.cell(row, _ANSWER).number_format = TEXT
    return sheets.to_bytes(workbook)


def _rule(question: Question, column: str) -> DataValidation:
    if question.options:
        choices = f"Choices!${column}$1:${column}${len(question.options)}"
        rule = DataValidation(type="list", formula1=choices, error="Pick one from the list.")
    else:
        low, high = (0, 1) if question.kind == "share" else (question.min, question.max)
        message = f"Enter {choices_text(question)[0]}."
        rule = DataValidation(
            type="decimal", formula1=repr(low), formula2=repr(high), error=message
        )
    rule.allowBlank, rule.showErrorMessage = True, not question.open
    return rule

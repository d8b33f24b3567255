"""An answer sheet as a workbook to send round."""

from predict.catalog.survey import Survey
from predict.reports.answer_text import blank_rule, choices_text, question_text
from predict.reports.excel.forms import Form, FormColumn

_COLUMNS = (
    FormColumn("section", 24, is_input=False),
    FormColumn("id", 28, is_input=False),
    FormColumn("question", 56, is_input=False),
    FormColumn("answer", 18, is_text=False),
    FormColumn("note", 36),
    FormColumn("choices", 56, is_input=False),
    FormColumn("effort", 9, is_text=False),
)
_ANSWER = 3


def blank_answer_workbook(survey: Survey) -> bytes:
    form = Form()
    sheet = form.sheet("Answers", _COLUMNS)
    for section in survey.sections:
        for question in section.questions:
            choices = "\n".join([*choices_text(question), blank_rule(question)]).strip()
            cells = [section.title or section.id, question.id, question_text(survey, question)]
            row = sheet.add_row([*cells, "", "", choices, ""], [_ANSWER] * bool(question.options))
            sheet.ask(row, _ANSWER, question)
    form.about(
        [
            survey.title or survey.name,
            survey.description,
            f"Source ({survey.status}): {survey.source}",
            "Fill in the shaded cells, and leave the ids as they are. A note is your evidence, and "
            "reaches the report. Effort is optional: how hard an answer is to improve.",
        ]
    )
    return form.to_bytes()

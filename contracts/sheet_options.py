"""The settings under [sheets.NAME], which say how to read a file that cannot speak for itself."""

from pydantic import Field

from .section import Section


class SheetOptions(Section):
    file: str | None = Field(None, description="The file, where it is not named after the sheet.")
    sheet: str | None = Field(None, description="The workbook's tab, where it is not named after the sheet.")
    columns: dict[str, str] = Field({}, description='Headers by column, such as `{ severity = "Gravité client" }`.')

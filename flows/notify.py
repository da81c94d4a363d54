"""Tells the plant of failures and new escalations, through Prefect's notification blocks."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from prefect.blocks.core import Block
from prefect.blocks.notifications import CustomWebhookNotificationBlock

from ..contracts.settings import Notify, Settings
from ..store.folder import ResultsFolder
from ..store.results import Results
from ..tasks.ingest.settings_file import read_settings
from . import memory
from .progress import notice

LONGEST_BODY = 3000
# In a chat's text these would start a link or a mention.
CHAT_MARKUP = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def failure(study: Path, overrides: Sequence[str], why: str) -> None:
    if study.is_dir():
        settings, _ = read_settings(study, overrides)
        for fault in _send(settings.notify, f"riskloom: the run of {settings.name} failed", why):
            notice(fault)


def escalations(folder: ResultsFolder, results: Results, settings: Settings) -> list[str]:
    """Send those that are new. Returns a warning for each channel that failed."""
    if not (settings.notify.webhook or settings.notify.block):
        return []
    untold = memory.untold(folder, results, settings)
    roles: dict[str, list[str]] = defaultdict(list)
    for row in untold:
        finds = f"{row['full_count']} at full inspection, {row['sampling_count']} in samples"
        roles[f"{row['defect']} (class {row['severity_class']}; {finds})"].append(row["role"])
    body = "\n".join(f"{defect}: {', '.join(told)}" for defect, told in roles.items())
    faults = _send(settings.notify, f"riskloom: new escalations in {settings.name}", body) if untold else []
    memory.mark_told(folder, results, but=untold if faults else [])
    return [f"{fault} The next run will try again." for fault in faults]


def _send(notify: Notify, subject: str, body: str) -> list[str]:
    if len(body) > LONGEST_BODY:
        body = body[:LONGEST_BODY] + "… (cut short)"
    faults = []
    for setting, target in (("notify.webhook", notify.webhook), ("notify.block", notify.block)):
        try:
            if target:
                block = _webhook(target, f"{subject}\n{body}") if setting == "notify.webhook" else Block.load(target)
                _deliver(block, subject, body)
        except Exception as error:  # Its text is left out, since it may hold the secret address.
            faults.append(f"The notice to {setting} was not delivered ({type(error).__name__}).")
    return faults


def _webhook(url: str, text: str) -> CustomWebhookNotificationBlock:
    """Each value is one whole placeholder, so that braces in a defect's name are never read as a template."""
    return CustomWebhookNotificationBlock(
        name="riskloom",
        url="{{url}}",
        json_data={"subject": "{{subject}}", "body": "{{body}}", "text": "{{text}}"},
        headers=None,
        cookies=None,
        secrets={"url": url, "text": text.translate(CHAT_MARKUP)},  # type: ignore[arg-type]
    )


def _deliver(block: Any, subject: str, body: str) -> None:
    with block.raise_on_failure():
        block.notify(body, subject=subject)

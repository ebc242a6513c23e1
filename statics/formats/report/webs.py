"""The report's chapter on vaults and domes in three dimensions."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from statics.formats.report.plates import plain_view
from statics.masonry.places import listed
from statics.results.assessment import Assessment
from statics.results.schedule import web_rows
from statics.views.diagrams.sheet import NO_DETAILS
from statics.views.diagrams.vaults.vault_sheet import VaultSheet
from statics.views.page_blocks import Block, Figure, Heading, Table


def webs(assessment: Assessment) -> Iterator[Block]:
    """Each web in the combination that is worst for it. Those that are alike appear once."""
    alike: dict[object, list[str]] = {}
    for name, part in assessment.parts.items():
        if part.web is not None:
            alike.setdefault(part.web.worst[0], []).append(name)
    model = assessment.model
    for names in alike.values():
        web = assessment.parts[names[0]].web
        assert web is not None
        combination = web.worst[1]
        view = replace(plain_view(model.view), vault="network", combination=combination.name)
        plain = replace(model, view=view, ghost=None, study=None, construction=None)
        sheet = VaultSheet(Assessment(plain), names[0]).settled()
        yield Heading(f"{listed((f'“{name}”' for name in names), 6)} in three dimensions")
        yield sheet.words.line
        yield Figure([sheet.section(), functools.partial(sheet.forces, NO_DETAILS)], 0.44, 0.58)
        if rows := web_rows(assessment.under(combination).parts[names[0]].web):
            yield Table((), [(row.label, row.text) for row in rows], worded=2)

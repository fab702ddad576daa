"""What a study's page asks of the server. Each view answers in JSON."""

from typing import Literal

from django.template.loader import render_to_string

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import Document, Json, Name, load_json, parse
from dss.web.answers import answers_json
from dss.web.concurrency import if_match
from mcda import documents
from mcda.services import studies
from mcda.services.pictures import PICTURES
from mcda.services.questions import QUESTIONS
from mcda.services.runs import start_run
from mcda.views.studies import find_study


class _Removal(Document):
    section: Literal["scenarios", "members"]
    name: Name


@changes_nothing
@answers_json("POST")
def ask(request: MemberRequest, study_id: int, question: str) -> Json:
    return QUESTIONS[question].ask(studies.opened(find_study(request, study_id)), load_json(request.body))


@changes_nothing
@answers_json("POST")
def show(request: MemberRequest, study_id: int, picture: str) -> Json:
    context = PICTURES[picture](studies.opened(find_study(request, study_id)), load_json(request.body))
    return {"html": render_to_string(f"mcda/parts/{picture}.html", context)}


@answers_json("POST")
def start(request: MemberRequest, study_id: int) -> Json:
    study = find_study(request, study_id)
    return {
        "url": start_run(study, request.user, parse(documents.RankOptions, load_json(request.body))).get_absolute_url()
    }


@answers_json("POST")
def keep(request: MemberRequest, study_id: int) -> Json:
    study = find_study(request, study_id)
    studies.keep_settings(study, parse(studies.Keeping, load_json(request.body)), if_match(request))
    return {}


@answers_json("POST")
def remove(request: MemberRequest, study_id: int) -> Json:
    study, removal = find_study(request, study_id), parse(_Removal, load_json(request.body))
    studies.remove_entry(study, removal.section, removal.name, if_match(request))
    return {}

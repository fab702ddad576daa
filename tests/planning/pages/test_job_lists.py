"""The editor of a one-machine list."""

from dss.stored.views import CHANGED_MEANWHILE


def test_a_save_over_somebody_elses_is_refused_once_and_keeps_what_was_typed(api, signed_in):
    listed = api.post("/api/v1/sequences/", {"jobs": [{"name": "A", "duration": 2, "due": 3}]}).json()["id"]
    page, document = f"/sequences/{listed}/edit/", f"/api/v1/sequences/{listed}/document/"
    mine = {
        "version": signed_in.get(page).context["pasted"]["version"].value(),
        "job_table": "Name,Duration,Due\nMine,1,4",
    }
    signed_in.post(page, mine | {"job_table": "Name,Duration,Due\nTheirs,1,4"})

    refused = signed_in.post(page, mine)
    assert CHANGED_MEANWHILE in refused.text
    assert "Mine,1,4" in refused.text
    assert api.get(document).json()["jobs"][0]["name"] == "Theirs"

    signed_in.post(page, mine | {"version": refused.context["pasted"]["version"].value()})
    assert api.get(document).json()["jobs"][0]["name"] == "Mine"

"""What was stored before the desk existed opens on it."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from tests.planning.shops import full_shop, planned


def test_a_plan_stored_under_the_first_migration_can_be_edited(transactional_db, workspace, api, signed_in):
    call_command("migrate", "planning", "0001", verbosity=0)
    old = MigrationLoader(connection).project_state(("planning", "0001_initial")).apps.get_model
    result = planned(full_shop()).as_json()
    shop = old("planning.Shop").objects.create(workspace_id=workspace.pk, start="2027-03-15T06:00")
    copies = {key: result[key] for key in ("method", "measures", "centres")}
    plan = old("planning.Plan").objects.create(
        shop=shop, shop_revision=1, options={}, document=full_shop(), result=result, time_zone="Europe/Lisbon", **copies
    )
    call_command("migrate", verbosity=0)

    assert len(signed_in.get(f"/plans/{plan.pk}/gantt.json").json()["bars"]["start"]) == 5
    edit = {"kind": "move", "order": "A", "operation": "A1"}
    assert api.post(f"/api/v1/plans/{plan.pk}/edits/", edit).json()["consequences"]["moved_operations"]
    api.post(f"/api/v1/plans/{plan.pk}/undo/")
    assert api.get(f"/api/v1/plans/{plan.pk}/result/").json() == result

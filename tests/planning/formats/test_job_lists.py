import pytest

from dss.errors import InputError
from dss.tables import File, Reading
from planning.documents import parse_job_list
from planning.formats._job_lists import CHANGEOVERS, JOBS, import_job_list, table_text
from tests.planning.engine.test_one_machine import random_list


def read(*texts, **choice):
    files = [File(f"file{number}", text.encode()) for number, text in enumerate(texts)]
    return import_job_list(files, Reading(), **choice).as_json()


def test_an_untidy_table():
    assert read("My jobs\n\nJOB;Deadline;Processing time;w\nA;8;1,5;2\nB;-2;4;\n")["jobs"] == [
        {"name": "A", "duration": 1.5, "due": 8, "weight": 2},
        {"name": "B", "duration": 4, "due": -2},
    ]


def test_what_the_edit_page_shows_reads_back_the_same():
    document = random_list(4, 12)
    document["jobs"][0]["duration"] = 1.125
    shown = table_text(JOBS, document["jobs"]), table_text(CHANGEOVERS, document["changeovers"])
    assert parse_job_list(read(*shown)).model_dump() == parse_job_list(document).model_dump()


def test_every_fault_is_placed_at_its_cell():
    with pytest.raises(InputError) as refusal:
        read("Name,Duration,Due,After\nA,-1,5,B\nB,1,soon,A\nC,1,5,Z\nC,1,5,\n")
    assert sorted((p.row, p.column, p.message[:22]) for p in refusal.value.problems) == [
        (2, "After", "the precedences have a"),
        (2, "Duration", "must be at least 0, no"),
        (3, "Due", '"soon" is not a number'),
        (4, "After", 'unknown job "Z"'),
        (5, "Name", "duplicate name: anothe"),
    ]


def test_times_in_two_units_are_brought_to_the_smaller():
    assert read("Name,Duration (min),Due (h)\nA,30,2\n")["jobs"] == [{"name": "A", "duration": 30, "due": 120}]
    with pytest.raises(InputError, match=r"\(Release\): has no unit"):
        read("Name,Duration (min),Due (h),Release\nA,30,2,1\n")


def test_a_row_of_totals_is_not_taken_for_a_job():
    assert [job["name"] for job in read("Name,Duration,Due\nA,1,2\nB,3,4\nTotal,4,6\n")["jobs"]] == ["A", "B"]


def test_or_library():
    text = " 1 2\n 3 4 5 6\n 7 8 9 10 11 12\n"
    assert read(text, jobs=2, instance=2)["jobs"][1] == {"name": "2", "duration": 8, "due": 12, "weight": 10}
    for choice, cause in (
        ({}, "give jobs"),
        ({"jobs": 3}, "not whole instances"),
        ({"jobs": 2, "instance": 3}, "1 to 2"),
    ):
        with pytest.raises(InputError, match=cause):
            read(text, **choice)


def test_cicirello():
    body = "Process Times:\n5\n6\nWeights:\n1\n0\nDuedates:\n7\n8\nSetup Times:\n-1\t0\t3\n0\t1\t4\n"
    document = read(f"Problem Size: 2\nBegin Problem Specification\n{body}End Problem Specification\n")
    assert document["jobs"][1] == {"name": "1", "duration": 6, "due": 8, "weight": 0, "family": "1"}
    assert document["changeovers"] == [{"to": "0", "duration": 3}, {"from": "0", "to": "1", "duration": 4}]

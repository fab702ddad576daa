from rest_framework import serializers

from dss.jobs.models import Job, Outcome
from dss.jobs.pool import pool
from dss.jobs.services import so_far


class JobSummarySerializer(serializers.ModelSerializer):
    progress = serializers.FloatField(read_only=True)
    seconds_left = serializers.FloatField(source="standing.seconds_left", allow_null=True, read_only=True)
    error = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "kind", "title", "state", "progress", "seconds_left", "error", "created", "started", "finished"]

    def get_error(self, job: Job) -> str | None:
        return job.error or None


class JobSerializer(JobSummarySerializer):
    waiting = serializers.SerializerMethodField(help_text="Why it cannot go on, if no worker or no Redis answers.")
    curve = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()), help_text="Seconds and best cost, as it falls."
    )
    so_far = serializers.SerializerMethodField(help_text="While a tour is searched for: its best and its bound.")

    class Meta(JobSummarySerializer.Meta):
        fields = [*JobSummarySerializer.Meta.fields, "waiting", "curve", "so_far", "result"]

    def get_so_far(self, job: Job) -> dict | None:
        return so_far(job)

    def get_waiting(self, job: Job) -> str | None:
        return None if job.is_finished else " ".join(pool.troubles()) or None


class AttemptSerializer(serializers.Serializer):
    part = serializers.IntegerField(help_text="From 1.")
    label = serializers.CharField()  # type: ignore[assignment]
    worker = serializers.CharField()
    lane = serializers.CharField(help_text="Which of the worker's processes, if it has several.")
    outcome = serializers.ChoiceField(Outcome.values)
    cause = serializers.CharField(help_text="Why it was lost.")
    start = serializers.FloatField(help_text="Seconds since the job started.")
    merge_start = serializers.FloatField(allow_null=True, help_text="The last part to end merges them all.")
    end = serializers.FloatField(help_text="Or now, while it runs.")
    processor_seconds = serializers.FloatField()


class TimelineSerializer(serializers.Serializer):
    parts = serializers.IntegerField(source="job.standing.parts")
    reused_parts = serializers.IntegerField(source="job.standing.reused")
    processor_seconds = serializers.FloatField()
    speed_up = serializers.FloatField(allow_null=True, help_text="Processor time over elapsed time, once it is done.")
    attempts = AttemptSerializer(source="spans", many=True)


class WorkerSerializer(serializers.Serializer):
    name = serializers.CharField()
    concurrency = serializers.IntegerField()
    running = serializers.IntegerField(help_text="Parts, of any workspace.")
    is_cut_off = serializers.BooleanField(help_text="From Redis.")
    started = serializers.DateTimeField()
    seen = serializers.DateTimeField()


class PoolSerializer(serializers.Serializer):
    workers = WorkerSerializer(many=True)
    troubles = serializers.ListField(child=serializers.CharField(), help_text="Why no job can start.")

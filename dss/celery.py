"""The Celery app. Its one message says that parts are waiting; which, and all else, is in the database."""

from celery import Celery
from django.conf import settings

TAKE_PARTS = "makeready.take_parts"

app = Celery("makeready", broker=settings.REDIS_URL, fixups=[])
app.conf.update(
    task_default_queue="makeready",
    task_ignore_result=True,
    # So a busy worker leaves a message to an idle one. That Redis may hand it out twice does no harm.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_enable_prefetch_count_reduction=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_redirect_stdouts=False,
    broker_connection_retry_on_startup=True,
    broker_channel_error_retry=True,
    broker_transport_options={"socket_timeout": 3, "socket_connect_timeout": 2, "socket_keepalive": True},
)

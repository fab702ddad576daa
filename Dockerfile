FROM python:3.11-slim

RUN --mount=target=/source pip install --no-cache-dir --constraint /source/constraints.txt /source

RUN useradd --uid 1000 --create-home makeready && install --directory --owner makeready /data /kernels
USER makeready
ENV MAKEREADY_HOME=/data NUMBA_CACHE_DIR=/kernels PYTHONUNBUFFERED=1
VOLUME ["/data", "/kernels"]

EXPOSE 8000
CMD ["makeready", "serve", "--host", "0.0.0.0", "--port", "8000"]

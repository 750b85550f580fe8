FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY foundations foundations
COPY calculations calculations
COPY templates templates
COPY static static
RUN python -m venv /opt/foundations && /opt/foundations/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home foundations && install -d -o foundations -m 700 /data
COPY --from=build /opt/foundations /opt/foundations
# Each process takes one core, so the linear algebra needs no threads of its own.
ENV PATH=/opt/foundations/bin:$PATH FOUNDATIONS_DATA_DIR=/data OPENBLAS_NUM_THREADS=1
USER foundations
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["foundations", "serve", "--host", "0.0.0.0", "--port", "8000"]

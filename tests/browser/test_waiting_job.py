from playwright.sync_api import expect

from calculations.jobs import doorbell, queue, runner
from calculations.models import Calculation


def test_the_page_of_a_waiting_job_follows_it_to_its_result(open_page, look, pile, engineer, settings, monkeypatch):
    settings.JOB_RUNNER = "workers"
    calculation = Calculation(project=pile.project, pile=pile, method="load-transfer")
    job = queue.save_and_run(calculation, engineer)
    page = open_page(engineer)
    page.goto(calculation.get_absolute_url())
    expect(page.get_by_text("The job waits for a worker.")).to_be_visible()

    monkeypatch.setattr(doorbell._workers, "is_unreachable", True)
    expect(page.get_by_text("the task queue cannot be reached")).to_be_visible()
    look(page, "job-waits")

    runner.run(job.pk)
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    expect(page.get_by_text("The job waits")).to_have_count(0)

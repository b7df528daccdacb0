"""What a lab can change, through FOLDIPOLE_* environment variables."""

import os
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from foldipole_models.runtime.broker_url import checked_broker_url
from foldipole_models.runtime.data_folder import DataFolder, default_data_dir
from foldipole_physics.errors import Fault, InputError

_PREFIX = "FOLDIPOLE_"


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    data_dir: Path = Field(default_factory=default_data_dir)
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "plain"] = "auto"

    worker_processes: int = Field(default_factory=lambda: min(_usable_cores(), 8), ge=1, le=512)
    solve_time_limit: float = Field(default=1800, gt=0)
    lease_seconds: float = Field(default=10, ge=2)
    drain_seconds: float = Field(default=20, ge=0)

    max_job_seconds: float = Field(default=600, gt=0)
    max_batch_seconds: float = Field(default=6 * 3600, gt=0)
    max_pending_jobs: int = Field(default=30_000, ge=1)
    max_pending_seconds: float = Field(default=12 * 3600, gt=0)
    max_library_designs: int = Field(default=1_000, ge=0)
    max_library_megabytes: float = Field(default=200, gt=0)
    requests_per_second: float = Field(default=1_000, gt=0)
    request_burst: int = Field(default=10_000, ge=1)

    @property
    def folder(self) -> DataFolder:
        return DataFolder(self.data_dir.expanduser().absolute())

    def required_broker_url(self) -> str:
        if self.broker_url is None:
            raise InputError.at(
                "FOLDIPOLE_BROKER_URL",
                "is not set; give a Redis URL, or run `foldipole serve`, which has its own broker",
            )
        return checked_broker_url(self.broker_url)


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = (Fault(f"{_PREFIX}{e['loc'][0]}".upper(), e["msg"]) for e in error.errors())
        raise InputError(*faults) from None

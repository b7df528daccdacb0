"""`make chaos`: 10,000 jobs under random faults, on both set-ups. CHAOS_SEED picks the run."""

import os
import random
import time
from collections import Counter
from contextlib import suppress

import psutil
import pytest

from foldipole import Client, analyze
from support.lab import Lab, SplitLab
from support.sabotage import SETUPS
from support.servers import eventually, is_gone

SEED = int(os.environ.get("CHAOS_SEED", "1"))
JOBS, BATCH, USERS = 10_000, 250, 4


def random_request(chance):
    antenna = {
        "length": chance.uniform(0.8, 1.1),
        "spacing": chance.uniform(0.01, 0.02),
        "radius": chance.uniform(2e-4, 1e-3),
    }
    method = chance.choice(["textbook", "corrected", "full_wire"])
    return {"antenna": antenna, "frequency": 145e6, "method": method}


class Faults:
    def __init__(self, lab, postgres, chance):
        self.lab, self.postgres, self.chance = lab, postgres, chance
        self.names = ["child", "pool", "worker", "api", "broker", "frozen_broker", "everything"]
        if isinstance(lab, SplitLab):
            self.names.append("database")

    def cause(self, name):
        lab = self.lab
        if name == "child":
            with suppress(psutil.NoSuchProcess, IndexError):
                self.chance.choice(lab.solving_processes()).kill()
        elif name == "frozen_broker":
            broker = lab.part("broker")
            broker.suspend()
            time.sleep(self.chance.uniform(0.5, 5))
            broker.resume()
        elif name == "database":
            self.postgres.stop()
            time.sleep(self.chance.uniform(0, 3))
            self.postgres.start()
        elif name == "everything":
            lab.stop()
            lab.start()
        else:
            process = lab.part(name)
            process.kill()
            eventually(lambda: is_gone(process))
            lab.revive(name)


@pytest.mark.timeout(3600)
@pytest.mark.parametrize("setup", SETUPS)
def test_no_job_is_lost(setup, tmp_path, postgres):
    chance = random.Random(SEED)
    lab = Lab(tmp_path) if setup == "embedded" else SplitLab(tmp_path, postgres.new_database())
    with lab:
        clients = [Client(lab.url, lab.add_user()) for _ in range(USERS)]
        faults, caused, sent, stalls = Faults(lab, postgres, chance), Counter(), [], []
        while len(sent) * BATCH < JOBS:
            client, requests = (
                chance.choice(clients),
                [random_request(chance) for _ in range(BATCH)],
            )
            batch = client.submit_batch(requests)
            sent.append((client, batch, requests))
            time.sleep(chance.uniform(0, 0.25))
            name = chance.choice(faults.names)
            caused[name] += 1
            struck = time.monotonic()
            faults.cause(name)
            lab.await_ready()
            client.wait_batch(batch, timeout=300, progress=False)
            stalls.append((time.monotonic() - struck, name))

        for client, batch, requests in sent:
            for job, request in zip(client.batch_jobs(batch).jobs, requests, strict=True):
                assert job.status == "succeeded"
                assert job.result().z_in == pytest.approx(analyze(request).z_in, rel=1e-9)
        ended = Counter(id for event in lab.events() for id in event.get("job_ids", ()))
        assert max(ended.values()) == 1
    slowest, name = max(stalls)
    print(f"\n{setup}, seed {SEED}: {JOBS:,} jobs right after {dict(caused)}")
    print(f"longest from a fault to the end of its batch: {slowest:.1f} s ({name})")

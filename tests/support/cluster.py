"""A Dask cluster on this machine."""


def local_cluster(folder, workers=1, threads=1):
    from distributed import LocalCluster

    quiet = {"dashboard_address": None, "worker_dashboard_address": None, "silence_logs": 50}
    quiet["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=workers, threads_per_worker=threads, host="127.0.0.1", local_directory=folder, **quiet
    )

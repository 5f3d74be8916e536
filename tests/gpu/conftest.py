from contextlib import nullcontext

import pytest
import torch

from tests.gpu.simulated import SimulatedGpu, is_on_gpu


@pytest.fixture
def gpu(monkeypatch):
    """A simulated device, on which no kernel has checked itself yet."""
    backend = pytest.importorskip("qtorch.kernels.triton_backend")
    if not backend.launching.is_interpreted():
        pytest.skip("the simulated device needs Triton's interpreter")
    device, real_launch = SimulatedGpu(), backend.launching.launch

    def launch(*arguments, **constants):
        assert all(is_on_gpu(each) for each in arguments if torch.is_tensor(each))
        device.operations.append("launch")
        with torch._C.DisableTorchFunction():
            real_launch(*arguments, **constants)

    monkeypatch.setattr(backend.launching, "launch", launch)
    for name, operator in list(vars(backend).items()):
        if isinstance(operator, backend.Guarded):
            monkeypatch.setattr(backend, name, backend.Guarded(operator.fused))
    monkeypatch.setattr("torch.cuda.is_available", lambda: True)
    monkeypatch.setattr("torch.cuda.device_count", lambda: 2)
    monkeypatch.setattr("torch.cuda.device", nullcontext)
    monkeypatch.setattr("torch.cuda.synchronize", device.synchronize)
    monkeypatch.setattr("torch.cuda.mem_get_info", lambda _: (device.free_memory,) * 2)
    with device:
        yield device

"""A GPU for a machine without one. Its tensors lie on the CPU, marked, and say that they do not.

Like a real one, it refuses to mix them with the host's. Triton's interpreter runs its kernels.
"""

import torch
from torch.overrides import TorchFunctionMode
from torch.utils._pytree import tree_leaves

CUDA = torch.device("cuda", 0)
_MIXING = ("copy_", "to", "__getitem__", "__setitem__")


def is_on_gpu(value):
    return isinstance(value, torch.Tensor) and "on_gpu" in vars(value)


def _named_device(value):
    if isinstance(value, torch.Tensor):
        return "cuda" if is_on_gpu(value) else "cpu"
    return torch.device(value).type if isinstance(value, str | torch.device) else None


class SimulatedGpu(TorchFunctionMode):
    """`operations` names each call that gave or took one of its tensors, views included."""

    def __init__(self):
        super().__init__()
        self.operations, self.waits, self.free_memory = [], 0, 16 * 2**30

    def synchronize(self, device=None):
        self.waits += 1

    def __torch_function__(self, function, types, args=(), kwargs=None):
        kwargs, name = dict(kwargs or {}), function.__name__
        tensors = [each for each in tree_leaves((args, kwargs)) if isinstance(each, torch.Tensor)]
        has_own = any(map(is_on_gpu, tensors))
        if name == "__get__" and has_own:
            place = {"device": CUDA, "is_cpu": False, "is_cuda": True}
            if (attribute := getattr(function.__self__, "__name__", None)) in place:
                return place[attribute]
        if has_own and name in ("numpy", "__array__"):
            raise TypeError("can't convert cuda:0 device type tensor to numpy")
        if has_own and name not in _MIXING and any(t.dim() and not is_on_gpu(t) for t in tensors):
            raise RuntimeError(f"{name} expected all tensors to be on the same device")

        target = "cpu" if name == "cpu" else _named_device(kwargs.get("device"))
        if name == "to" and len(args) > 1 and (named := _named_device(args[1])):
            target = named
            args = args if isinstance(args[1], torch.Tensor) else (args[0], "cpu", *args[2:])
        if name == "copy_":
            target = _named_device(args[0])
        if target == "cuda" and "device" in kwargs:
            kwargs["device"] = "cpu"
        outputs = function(*args, **kwargs)

        goes_to_gpu = has_own if target is None else target == "cuda"
        if any(outputs is each and is_on_gpu(each) != goes_to_gpu for each in tensors):
            outputs = outputs.clone()
        made = [each for each in tree_leaves(outputs) if isinstance(each, torch.Tensor)]
        for each in made if goes_to_gpu else ():
            each.on_gpu = True
        if (has_own or goes_to_gpu) and (made or name == "__setitem__"):
            self.operations.append(name)
        return outputs

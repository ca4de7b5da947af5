"""The names of the catalogue's tests in R's exptest 1.2, EWGoF 2.2.2 and NSM3 1.20."""

from __future__ import annotations

from typing import NamedTuple


class Peers(NamedTuple):
    exptest: str = ""  # the function, less its ending ".exp.test"
    ewgof: str = ""  # the function and its type
    nsm3: str = ""
    difference: str = ""

    @property
    def names(self) -> str:
        named = {
            "exptest": self.exptest and f"{self.exptest}.exp.test",
            "EWGoF": self.ewgof,
            "NSM3": self.nsm3,
        }
        return "; ".join(f"{package} {name}" for package, name in named.items() if name)


_UNSCALED = "exptest does not divide the times by their mean, so its value changes with the unit."
_ROUNDS = "exptest rounds the default r, where gpurel takes the floor."
_EXCHANGED = "EWGoF credits it to {}. Its 1 and 2 are the power. gpurel sums the integral in steps."

PEERS = {
    "ahsanullah": Peers("ahsanullah"),
    "anderson_darling": Peers(ewgof="EDF_NS.test AD"),
    "atkinson": Peers("atkinson", difference="exptest drops the sign, which gives the direction."),
    "baringhaus_henze": Peers(ewgof="LRI.test BH"),
    "baringhaus_henze_cvm": Peers(ewgof="LRI.test BHC"),
    "baringhaus_henze_ks": Peers(
        ewgof="LRI.test BHK", difference="EWGoF reads the second shortest time for the shortest."
    ),
    "cox_oakes": Peers("co", "LK.test CO"),
    "cramer_von_mises": Peers(
        "cvm", "EDF_NS.test CM", difference="exptest's p-value was 1 on every sample tried."
    ),
    "deshpande_ifra": Peers("deshpande"),
    "epps_pulley": Peers("ep", "CF.test EP"),
    "epstein_spacings": Peers("epstein", difference="NSM3's epstein is total_time_on_test."),
    "frozini": Peers("frozini"),
    "gini": Peers("gini", "EDF_NS.test G"),
    "gnedenko": Peers("gnedenko", "EDF_NS.test Gn", difference=_ROUNDS),
    "greenwood": Peers("we", difference="exptest subtracts 1/n."),
    "guess_hollander_proschan": Peers(
        nsm3="tc",
        difference="gpurel puts the turn at the share p of the failures. NSM3 mishandles ties.",
    ),
    "harris": Peers("harris", difference=_ROUNDS),
    "hegazy_green_1": Peers("hegazy1", difference=_UNSCALED),
    "hegazy_green_2": Peers("hegazy2", difference=_UNSCALED),
    "henze": Peers(
        ewgof="LRI.test He", difference="EWGoF's quadrature is off by up to 1.2 parts in 10,000."
    ),
    "henze_meintanis": Peers(
        ewgof="CF.test T1, T2", difference=_EXCHANGED.format("Meintanis and Iliopoulos")
    ),
    "hollander_proschan_dmrl": Peers(
        nsm3="dmrl.mc", difference="NSM3's two-sided p-value can exceed 1."
    ),
    "hollander_proschan_nbu": Peers(
        "hollander",
        nsm3="newbet, nb.mc",
        difference="exptest multiplies by 2/(n(n-1)(n-2)), counts a tie as 0, and simulates only "
        "the tail opposite to ageing.",
    ),
    "kimber_michael": Peers("kimber"),
    "klar": Peers(ewgof="LRI.test Kl"),
    "klefsjo_ifr": Peers(nsm3="klefsjo.ifr"),
    "klefsjo_ifra": Peers(nsm3="klefsjo.ifra"),
    "kochar_ifra": Peers(
        "kochar", difference="exptest's default has size 0.15 at the level 0.05 and n = 20."
    ),
    "kolmogorov_smirnov": Peers("ks", "EDF_NS.test KS"),
    "lorenz": Peers("lorenz", difference="exptest's default has size 0.00 at 0.05 and n = 20."),
    "meintanis_iliopoulos": Peers(
        ewgof="CF.test W1, W2", difference=_EXCHANGED.format("Henze and Meintanis")
    ),
    "moran": Peers("moran", difference="exptest's simulated p-value was 1 on every sample tried."),
    "patwardhan": Peers(ewgof="EDF_NS.test PA"),
    "pietra": Peers("pietra"),
    "rossberg": Peers("rossberg"),
    "shapiro_wilk_exponential": Peers(
        "shapiro", "EDF_NS.test SW", difference="exptest tests only the tail opposite to ageing."
    ),
    "total_time_on_test": Peers(
        nsm3="epstein, e.mc", difference="NSM3's exact p-value loses every digit by n = 72."
    ),
    "wong_wong": Peers("ww"),
}

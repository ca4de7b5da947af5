// Written by tests/cpu_tables.py. Change that file, not this one.
#pragma once

// clang-format off
namespace gpurel {
namespace {

// In cell j of log, 1/c and log c are for a c near 1 + j / 15. In cell j of exp, 2^(j / 16) is
// power * exp(rest). The last three hold q, where log1p(r) or expm1(r) is r + r^2 q(r) in a cell.
template <class T>
struct CellTables;

template <>
struct CellTables<double> {
  alignas(64) static constexpr double kInverses[] = {
    0x1.0000000000000p+0, 0x1.e00003dbd7aadp-1, 0x1.c3c3c4b4486a0p-1,
    0x1.aaaaab5677217p-1, 0x1.9435e59f80a85p-1, 0x1.800001f237586p-1,
    0x1.6db6dcf042e6ap-1, 0x1.5d1751ee6bbc8p-1, 0x1.4de9c092a546ap-1,
    0x1.4000047f0d1bap-1, 0x1.333338cdb812cp-1, 0x1.276277540845fp-1,
    0x1.1c71c9a0b0847p-1, 0x1.1249249ae02a8p-1, 0x1.08d3e4570e879p-1,
    0x1.0000000000000p-1,
  };
  alignas(64) static constexpr double kLogarithms[] = {
    0x0.0p+0, 0x1.08596a6c4cffap-4, 0x1.0055846ade03fp-3,
    0x1.7564fde5a72dfp-3, 0x1.e41fc9d389db5p-3, 0x1.26961be2ba263p-2,
    0x1.588c2956de5f1p-2, 0x1.882efb70147c5p-2, 0x1.b5b3d7f7f6d8ep-2,
    0x1.e148933f15618p-2, 0x1.058ae65133e65p-1, 0x1.199faa5f95445p-1,
    0x1.2cf25b25eaffcp-1, 0x1.3f91274237a93p-1, 0x1.518895d5bc4a2p-1,
    0x1.62e42fefa39efp-1,
  };
  alignas(64) static constexpr double kPowers[] = {
    0x1.0000000000000p+0, 0x1.0b5586cf9890fp+0, 0x1.172b83c7d517bp+0,
    0x1.2387a6e756238p+0, 0x1.306fe0a31b715p+0, 0x1.3dea64c123422p+0,
    0x1.4bfdad5362a27p+0, 0x1.5ab07dd485429p+0, 0x1.6a09e667f3bcdp+0,
    0x1.7a11473eb0187p+0, 0x1.8ace5422aa0dbp+0, 0x1.9c49182a3f090p+0,
    0x1.ae89f995ad3adp+0, 0x1.c199bdd85529cp+0, 0x1.d5818dcfba487p+0,
    0x1.ea4afa2a490dap+0,
  };
  alignas(64) static constexpr double kRests[] = {
    0x0.0p+0, 0x1.79aa65d837b6cp-54, -0x1.01b15eaa59348p-55,
    0x1.68efde3a8a894p-54, 0x1.34d754db0abb6p-55, 0x1.59f48a72a4c6dp-55,
    0x1.690cebb7aafb0p-56, 0x1.063e1e21c5409p-54, -0x1.3b3efbf5e2229p-54,
    -0x1.b32dcb94da51dp-56, 0x1.db72fc1f0eab4p-55, 0x1.1affc2b91ce27p-56,
    0x1.c1a7792cb3387p-55, 0x1.36eae30af0cb3p-56, 0x1.4a385a63d07a7p-56,
    -0x1.ff7128fd391f1p-55,
  };
  alignas(64) static constexpr double kLog[] = {
    0x1.c7f08d58cfe55p-4, -0x1.0074a82d7cd81p-3, 0x1.2492364803866p-3,
    -0x1.555540960e60ap-3, 0x1.9999999aac55cp-3, -0x1.0000000097199p-2,
    0x1.5555555555542p-2, -0x1.fffffffffffebp-2,
  };
  alignas(64) static constexpr double kExp[] = {
    0x1.6c17bb520d7dbp-10, 0x1.11120af701debp-7, 0x1.55555555194d0p-5,
    0x1.55555554dd44dp-3, 0x1.0000000000000p-1,
  };
  alignas(64) static constexpr double kExpm1[] = {
    0x1.a01b0c2edab7cp-13, 0x1.6c17ed4cc4834p-10, 0x1.11111110e10a8p-7,
    0x1.55555554e9468p-5, 0x1.5555555555556p-3, 0x1.0000000000001p-1,
  };
};

template <>
struct CellTables<float> {
  alignas(64) static constexpr float kInverses[] = {
    0x1.000000p+0f, 0x1.e00392p-1f, 0x1.c3c8a8p-1f,
    0x1.aaae54p-1f, 0x1.94396ap-1f, 0x1.80087ep-1f,
    0x1.6db970p-1f, 0x1.5d1c0ap-1f, 0x1.4deaeap-1f,
    0x1.4006ccp-1f, 0x1.333d3ap-1f, 0x1.2766bap-1f,
    0x1.1c7aaep-1f, 0x1.124dd0p-1f, 0x1.08d93ep-1f,
    0x1.000000p-1f,
  };
  alignas(64) static constexpr float kLogarithms[] = {
    0x0.0p+0f, 0x1.083b14p-4f, 0x1.003f5cp-3f,
    0x1.75536ep-3f, 0x1.e40df8p-3f, 0x1.267f7cp-2f,
    0x1.5884f4p-2f, 0x1.882124p-2f, 0x1.b5b048p-2f,
    0x1.e132e2p-2f, 0x1.057a3ap-1f, 0x1.199848p-1f,
    0x1.2ce25ap-1f, 0x1.3f8870p-1f, 0x1.517e3ep-1f,
    0x1.62e430p-1f,
  };
  alignas(64) static constexpr float kPowers[] = {
    0x1.000000p+0f, 0x1.0b5586p+0f, 0x1.172b84p+0f,
    0x1.2387a6p+0f, 0x1.306fe0p+0f, 0x1.3dea64p+0f,
    0x1.4bfdaep+0f, 0x1.5ab07ep+0f, 0x1.6a09e6p+0f,
    0x1.7a1148p+0f, 0x1.8ace54p+0f, 0x1.9c4918p+0f,
    0x1.ae89fap+0f, 0x1.c199bep+0f, 0x1.d5818ep+0f,
    0x1.ea4afap+0f,
  };
  alignas(64) static constexpr float kRests[] = {
    0x0.0p+0f, 0x1.8d96d4p-25f, -0x1.9c0c22p-27f,
    0x1.964902p-25f, 0x1.125002p-25f, 0x1.370be4p-25f,
    -0x1.0a3552p-25f, -0x1.00d8acp-27f, 0x1.26055cp-26f,
    -0x1.05cb44p-25f, 0x1.67a1cap-28f, 0x1.a3b5e4p-28f,
    -0x1.f9c306p-27f, -0x1.6961b4p-28f, -0x1.a5217cp-28f,
    0x1.61428ep-28f,
  };
  alignas(64) static constexpr float kLog[] = {
    0x1.99ece2p-3f, -0x1.003094p-2f, 0x1.555554p-2f,
    -0x1.fffffep-2f,
  };
  alignas(64) static constexpr float kExp[] = {
    0x1.55565cp-3f, 0x1.000148p-1f,
  };
  alignas(64) static constexpr float kExpm1[] = {
    0x1.55565cp-5f, 0x1.5556dep-3f, 0x1.000000p-1f,
  };
};

}  // namespace
}  // namespace gpurel
// clang-format on

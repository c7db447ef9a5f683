package dev.toolguardrails.internal.gate;

/** Lets the executor reach a guard's {@link Gate}, which keeps that out of the public API. */
public abstract class GateHolder {
  final Gate gate;

  protected GateHolder(Gate gate) {
    this.gate = gate;
  }
}

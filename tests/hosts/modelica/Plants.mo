package Plants "Plants for the tests of Tap. Each sums the heat that it gives by its own components."
  partial model Base
    replaceable package Medium = Buildings.Media.Water;
    DHW.Tap tap(redeclare package Medium = Medium, seedFromName=false);
    Modelica.Fluid.Sources.Boundary_pT mains(
      redeclare package Medium = Medium, p=3e5, T=283.15, nPorts=1);
    inner Modelica.Fluid.System system(energyDynamics=Modelica.Fluid.Types.Dynamics.FixedInitial);
    output Real plant_kwh "What the plant has given to the taps";
    Real made_kwh(start=0, fixed=true) "What its source has made, less all losses";
  equation
    connect(mains.ports[1], tap.port_b);
  end Base;

  model Hex "A flat station: a plate heat exchanger without a state, and a constant primary flow"
    extends Base;
    Buildings.Fluid.HeatExchangers.ConstantEffectiveness hex(
      redeclare package Medium1 = Medium, redeclare package Medium2 = Medium,
      m1_flow_nominal=0.2, m2_flow_nominal=0.2, dp1_nominal=1e4, dp2_nominal=1e4, eps=0.85);
    Buildings.Fluid.Sources.MassFlowSource_T supply(
      redeclare package Medium = Medium, m_flow=0.2, T=338.15, nPorts=1);
    Buildings.Fluid.Sources.Boundary_pT sink(redeclare package Medium = Medium, nPorts=1);
  equation
    der(made_kwh) = hex.Q1_flow/3.6e6;
    plant_kwh = made_kwh;
    connect(tap.port_b, hex.port_a1);
    connect(hex.port_b1, tap.port_a);
    connect(supply.ports[1], hex.port_a2);
    connect(hex.port_b2, sink.ports[1]);
  end Hex;

  model Station "Buildings' store with a fresh-water station"
    extends Base;
    parameter Buildings.DHC.Loads.HotWater.Data.GenericDomesticHotWaterWithHeatExchanger data(
      VTan=0.5, mDom_flow_nominal=0.3, TDom_nominal=323.15, TCol_nominal=283.15,
      dTHexHea_nominal=30);
    Buildings.DHC.Loads.HotWater.StorageTankWithExternalHeatExchanger station(
      redeclare package MediumDom = Medium, redeclare package MediumHea = Medium, dat=data,
      TTan_start=333.15);
    Buildings.Fluid.Sources.MassFlowSource_T supply(
      redeclare package Medium = Medium, use_m_flow_in=true, T=338.15, nPorts=1);
    Buildings.Fluid.Sources.Boundary_pT sink(redeclare package Medium = Medium, nPorts=1);
  equation
    station.TDomSet = 323.15;
    supply.m_flow_in = if station.charge then 0.2 else 0;
    der(made_kwh) = station.hex.Q1_flow/3.6e6;
    plant_kwh = made_kwh;
    connect(tap.port_b, station.port_aDom);
    connect(station.port_bDom, tap.port_a);
    connect(supply.ports[1], station.port_aHea);
    connect(station.port_bHea, sink.ports[1]);
  end Station;

  model Instantaneous "IDEAS: an electric heater of 45 kW without a state, behind a pressure drop"
    extends Base(redeclare package Medium = IDEAS.Media.Water);
    IDEAS.Fluid.FixedResistances.PressureDrop filter(
      redeclare package Medium = Medium, m_flow_nominal=0.2, dp_nominal=2e4);
    IDEAS.Fluid.HeatExchangers.Heater_T heater(
      redeclare package Medium = Medium, m_flow_nominal=0.2, dp_nominal=1e4, QMax_flow=45e3);
  equation
    heater.TSet = 333.15;
    der(made_kwh) = heater.Q_flow/3.6e6;
    plant_kwh = made_kwh;
    connect(tap.port_b, filter.port_a);
    connect(filter.port_b, heater.port_a);
    connect(heater.port_b, tap.port_a);
  end Instantaneous;

  model Substation "Buildings: an NTU plate heat exchanger whose primary flow follows the tapping"
    extends Base(tap(preset=DHW.Preset.flats, households=12));
    Buildings.Fluid.HeatExchangers.PlateHeatExchangerEffectivenessNTU hex(
      redeclare package Medium1 = Medium, redeclare package Medium2 = Medium,
      configuration=Buildings.Fluid.Types.HeatExchangerConfiguration.CounterFlow,
      m1_flow_nominal=0.6, m2_flow_nominal=0.6, dp1_nominal=2e4, dp2_nominal=2e4,
      Q_flow_nominal=120e3, T_a1_nominal=343.15, T_a2_nominal=283.15);
    Buildings.Fluid.Sources.MassFlowSource_T supply(
      redeclare package Medium = Medium, use_m_flow_in=true, T=343.15, nPorts=1);
    Buildings.Fluid.Sources.Boundary_pT sink(redeclare package Medium = Medium, nPorts=1);
  equation
    supply.m_flow_in = 0.01 + tap.port_a.m_flow;
    der(made_kwh) = hex.Q2_flow/3.6e6;
    plant_kwh = made_kwh;
    connect(tap.port_b, hex.port_a2);
    connect(hex.port_b2, tap.port_a);
    connect(supply.ports[1], hex.port_a1);
    connect(hex.port_b1, sink.ports[1]);
  end Substation;

  model Stratified "IDEAS: a stratified store with a heating rod, for twelve flats"
    extends Base(
      redeclare package Medium = IDEAS.Media.Water, tap(preset=DHW.Preset.flats, households=12));
    IDEAS.Fluid.Storage.Stratified store(
      redeclare package Medium = Medium, m_flow_nominal=1, VTan=1, hTan=2, dIns=0.1, nSeg=5,
      T_start=333.15);
    Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow rod;
    parameter Real U0(fixed=false);
  initial equation
    U0 = sum(store.vol.U);
  equation
    rod.Q_flow = 20000*max(0, min(1, (333.15 - rod.port.T)/2));
    der(made_kwh) = rod.Q_flow/3.6e6;
    plant_kwh = made_kwh - (sum(store.vol.U) - U0)/3.6e6;
    connect(rod.port, store.heaPorVol[4]);
    connect(store.port_a, tap.port_a);
    connect(tap.port_b, store.port_b);
  end Stratified;

  partial model Piped "Buildings: a mixed store, and a pipe that loses heat on the way to the taps"
    extends Base;
    parameter Real litres = 600;
    Buildings.Fluid.MixingVolumes.MixingVolume store(
      redeclare package Medium = Medium, m_flow_nominal=0.3, V=litres/1000, T_start=333.15,
      energyDynamics=Modelica.Fluid.Types.Dynamics.FixedInitial, nPorts=2);
    Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow heater;
    Buildings.Fluid.FixedResistances.Pipe pipe(
      redeclare package Medium = Medium, m_flow_nominal=0.3, nSeg=4, length=12, diameter=0.016,
      thicknessIns=0.01, lambdaIns=0.04, T_start=333.15,
      energyDynamics=Modelica.Fluid.Types.Dynamics.FixedInitial);
    Modelica.Thermal.HeatTransfer.Sources.FixedTemperature room(T=293.15);
    parameter Real U0(fixed=false);
  initial equation
    U0 = store.U + sum(pipe.vol.U);
  equation
    heater.Q_flow = 30*litres*max(0, min(1, (333.15 - store.T)/2));
    der(made_kwh) = (heater.Q_flow - room.port.Q_flow)/3.6e6;
    plant_kwh = made_kwh - (store.U + sum(pipe.vol.U) - U0)/3.6e6;
    connect(heater.port, store.heatPort);
    connect(room.port, pipe.heatPort);
    connect(store.ports[1], pipe.port_a);
    connect(pipe.port_b, tap.port_a);
    connect(tap.port_b, store.ports[2]);
  end Piped;

  model DeadLeg "The pipe cools between the draws, so their first water is too cold"
    extends Piped;
  end DeadLeg;

  model Circulation "A pump keeps the pipe warm"
    extends Piped(tap(preset=DHW.Preset.flats, households=6), litres=1000);
    Buildings.Fluid.Movers.FlowControlled_m_flow pump(
      redeclare package Medium = Medium, m_flow_nominal=0.03, addPowerToMedium=false,
      energyDynamics=Modelica.Fluid.Types.Dynamics.SteadyState, use_riseTime=false,
      nominalValuesDefineDefaultPressureCurve=true);
    Buildings.Fluid.FixedResistances.PressureDrop back(
      redeclare package Medium = Medium, m_flow_nominal=0.03, dp_nominal=5e3);
  equation
    pump.m_flow_in = 0.03;
    connect(pipe.port_b, back.port_a);
    connect(back.port_b, pump.port_a);
    connect(pump.port_b, store.ports[2]);
  end Circulation;

  model Standard "The Standard Library: real water, a heated vessel, a riser and an orifice"
    extends Base(redeclare package Medium = Modelica.Media.Water.StandardWaterOnePhase);
    Modelica.Fluid.Vessels.ClosedVolume store(
      redeclare package Medium = Medium, V=0.8, T_start=333.15, p_start=3e5, use_portsData=false,
      use_HeatTransfer=true, massDynamics=Modelica.Fluid.Types.Dynamics.DynamicFreeInitial, nPorts=2);
    Modelica.Fluid.Fittings.SimpleGenericOrifice meter(
      redeclare package Medium = Medium, diameter=0.02, zeta=10);
    Modelica.Fluid.Pipes.StaticPipe riser(
      redeclare package Medium = Medium, length=10, diameter=0.02);
    Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow heater;
  equation
    heater.Q_flow = 20000*max(0, min(1, (333.15 - heater.port.T)/2));
    // The store's water expands into the mains, so the heat is taken where it leaves the store.
    der(made_kwh) = -store.ports[1].m_flow*
      (store.ports[1].h_outflow - mains.ports[1].h_outflow)/3.6e6;
    plant_kwh = made_kwh;
    connect(heater.port, store.heatPort);
    connect(store.ports[1], riser.port_a);
    connect(riser.port_b, meter.port_a);
    connect(meter.port_b, tap.port_a);
    connect(tap.port_b, store.ports[2]);
  end Standard;
end Plants;

within $package;
model Tap "Mixing taps that take hot water at port_a and return as much cold water at port_b"
  replaceable package Medium = Modelica.Media.Water.ConstantPropertyLiquidWater
    constrainedby Modelica.Media.Interfaces.PartialMedium "The water"
    annotation (choicesAllMatching=true);
  extends Internal.Settings;

  Modelica.Fluid.Interfaces.FluidPort_a port_a(redeclare final package Medium = Medium, m_flow(min=0))
    "Hot water from the store or heater"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Modelica.Fluid.Interfaces.FluidPort_b port_b(redeclare final package Medium = Medium, m_flow(max=0))
    "Cold water to the store or heater"
    annotation (Placement(transformation(extent={{110,-10},{90,10}})));
  Modelica.Blocks.Interfaces.RealOutput EDelivered(
    final quantity="Energy", final unit="J", displayUnit="kWh", start=0, fixed=true, nominal=1e6)
    "Heat delivered at the taps since the start"
    annotation (Placement(transformation(extent={{100,80},{120,100}})));
  Modelica.Blocks.Interfaces.RealOutput EUnmet(
    final quantity="Energy", final unit="J", displayUnit="kWh", start=0, fixed=true, nominal=1e6)
    "Heat that was lacking since the start, because the supply was too cold"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Modelica.Blocks.Interfaces.RealOutput QCirculation_flow(final quantity="Power", final unit="W")
    "Heat loss of the circulation; take it from your store, as it does not pass the ports"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));

  Demand demand(
    preset=preset,
    households=households,
    litresPerHousehold=litresPerHousehold,
    use_TTapSet=use_TTapSet,
    TTapSet=TTapSet,
    use_TColdSet=use_TColdSet,
    TColdSet=TColdSet,
    final use_TCold_in=use_TCold_in,
    circulationLossPerHousehold=circulationLossPerHousehold,
    seed=seed,
    seedFromName=seedFromName,
    step=step,
    sampled=sampled) "The draws"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  Modelica.Units.SI.HeatFlowRate QDelivered_flow "Heat flow delivered at the taps";
  Modelica.Units.SI.HeatFlowRate QUnmet_flow "Heat flow that is lacking";

protected
  constant Integer n = Internal.nTemperatures;
  constant Modelica.Units.SI.SpecificEnthalpy dhSmall = 1 "Keeps a divisor above zero";
  constant Modelica.Units.SI.MassFlowRate mSmall_flow = 1e-12 "Keeps a divisor above zero";
  constant Modelica.Units.SI.Time tauLeast = 2;
  discrete Modelica.Units.SI.Time tStart(start=0, fixed=true)
    "As a parameter, OpenModelica would find its event late by a share of the time";
  discrete Modelica.Units.SI.Time tauQuick(start=tauLeast, fixed=true)
    "The shortest time constant that the solver can follow";
  Modelica.Units.SI.SpecificEnthalpy hCold "Of the cold water";
  Modelica.Units.SI.SpecificEnthalpy dhHot "Of the supply, above the cold water";
  Modelica.Units.SI.SpecificEnthalpy dhTap[n] "At each tap temperature, above the cold water";
  discrete Modelica.Units.SI.SpecificEnthalpy dhSeen(start=2e5, fixed=true)
    "dhHot when the draws last changed";
  Modelica.Units.SI.SpecificEnthalpy dhValve "The heat that the valves expect in one kg";
  Modelica.Units.SI.MassFlowRate mSeen_flow "What ideal valves would take from the supply as seen";
  Modelica.Units.SI.MassFlowRate mIdeal_flow "What they would take from the supply as it is";
  Modelica.Units.SI.Energy EAhead(start=0, fixed=true, nominal=1e7)
    "Heat that the valves have taken beyond the demand, and will take less";
  discrete Modelica.Units.SI.Energy EMost(start=1e6, fixed=true)
    "More than EAhead can reach, if the solver follows the valves";
  Boolean coarse(start=false, fixed=true) "The solver's steps are too long for quick valves";
  Modelica.Units.SI.Time tau "Time constant of the valves";

initial equation
  pre(demand.m_flow) = 0;
  pre(demand.TTap) = 0;

equation
  hCold = Medium.specificEnthalpy_pTX(Medium.p_default, demand.TCold, Medium.X_default);
  dhHot = inStream(port_a.h_outflow) - hCold;
  for i in 1:n loop
    dhTap[i] = max(dhSmall,
      Medium.specificEnthalpy_pTX(Medium.p_default, demand.TPart[i], Medium.X_default) - hCold);
  end for;

  // The flow depends on states alone, never on the ports, so no plant makes a loop with it.
  // Where the supply is too cold for a tap, all of that tap's water comes from the supply.
  dhValve = max(pre(dhSeen), dhTap[n]);
  mSeen_flow = sum(demand.mPart_flow[i]*dhTap[i]/max(pre(dhSeen), dhTap[i]) for i in 1:n);
  port_a.m_flow = max(0, min(demand.m_flow, mSeen_flow - EAhead/(tau*dhValve)));
  when {initial(), change(demand.m_flow), change(demand.TTap)} then
    dhSeen = if demand.m_flow > 0 then dhHot else pre(dhSeen);
    EMost = 2e4 + 1.5*max(abs(EAhead), pre(tauQuick)*max(dhSeen, dhTap[n])*demand.m_flow);
  end when;

  // An explicit solver with long fixed steps would make quick valves swing. In an FMU it finds
  // this event only at the end of its first step, and so shows how long its steps are.
  when initial() then
    tStart = time;
  end when;
  when not sampled and time - tStart >= tauLeast/2 then
    tauQuick = max(tauLeast, time - tStart);
  end when;
  // Any other such solver shows itself once the valves swing widely.
  when abs(EAhead) > pre(EMost) then
    coarse = true;
    assert(sampled or pre(coarse), getInstanceName() + ": the solver's steps are too long for " +
      "the mixing valves, so from now on these react within " + String(step) + " s, and EUnmet " +
      "may be too low. Choose a solver with variable steps, or set sampled = true.",
      AssertionLevel.warning);
  end when;
  tau = if sampled or pre(coarse) then step else pre(tauQuick);

  port_a.m_flow + port_b.m_flow = 0;
  port_a.h_outflow = hCold;
  port_b.h_outflow = hCold;
  port_a.Xi_outflow = Medium.X_default[1:Medium.nXi];
  port_b.Xi_outflow = Medium.X_default[1:Medium.nXi];
  port_a.C_outflow = zeros(Medium.nC);
  port_b.C_outflow = zeros(Medium.nC);

  // Both counters are of the water that passes the ports.
  mIdeal_flow = sum(demand.mPart_flow[i]*dhTap[i]/max(dhHot, dhTap[i]) for i in 1:n);
  QDelivered_flow = port_a.m_flow*dhHot;
  QUnmet_flow = port_a.m_flow/max(mIdeal_flow, mSmall_flow)*
    sum(demand.mPart_flow[i]*max(0, dhTap[i] - dhHot) for i in 1:n);
  der(EDelivered) = QDelivered_flow;
  der(EUnmet) = QUnmet_flow;
  der(EAhead) = QDelivered_flow + QUnmet_flow - demand.mPart_flow*dhTap;
  connect(TCold_in, demand.TCold_in)
    annotation (Line(points={{-120,60},{-60,60},{-60,12},{-24,12}}, color={0,0,127}));
  connect(demand.QCirculation_flow, QCirculation_flow)
    annotation (Line(points={{22,-18},{60,-18},{60,-80},{110,-80}}, color={0,0,127}));

  annotation (
    defaultComponentName="tap",
    Icon(graphics={
      Rectangle(
        extent={{-100,100},{100,-100}},
        lineColor={0,0,127},
        fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(
        points={{-90,10},{-10,10},{4,-4},{4,-28},{-16,-28},{-16,-10},{-90,-10},{-90,10}},
        pattern=LinePattern.None,
        fillColor={204,51,0},
        fillPattern=FillPattern.Solid),
      Polygon(
        points={{-50,10},{-50,28},{-68,28},{-68,38},{-22,38},{-22,28},{-40,28},{-40,10},{-50,10}},
        pattern=LinePattern.None,
        fillColor={95,95,95},
        fillPattern=FillPattern.Solid),
      Polygon(
        points={{-6,-36},{-6,-36},{-12,-48},{-20,-60},{-14,-74},{2,-74},{8,-60},{0,-48},{-6,-36}},
        smooth=Smooth.Bezier,
        pattern=LinePattern.None,
        fillColor={204,51,0},
        fillPattern=FillPattern.Solid),
      Rectangle(
        extent={{40,10},{90,-10}},
        pattern=LinePattern.None,
        fillColor={0,127,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-94,92},{6,52}}, textString="%households"),
      Text(extent={{16,98},{96,82}}, horizontalAlignment=TextAlignment.Right, textString="delivered"),
      Text(extent={{16,68},{96,52}}, horizontalAlignment=TextAlignment.Right, textString="unmet"),
      Text(extent={{16,-72},{96,-88}}, horizontalAlignment=TextAlignment.Right, textString="QCirc"),
      Text(extent={{-150,150},{150,110}}, textColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>All the taps of a building, with ideal mixing valves. Connect <code>port_a</code> to the hot
outlet of your store or heater, and <code>port_b</code> to its cold inlet. The model moves the water
itself, like an ideal pump. It sets no pressure, so the circuit needs one pressure boundary.</p>
<p>It takes just enough hot water to reach the tap temperature. If the supply is too cold, the whole
draw comes from the supply, and <code>EUnmet</code> counts the heat that is lacking.
Both counters come from the water that passes the ports. <code>EDelivered + EUnmet</code> is the
demand, with the heat capacity of your medium.</p>
<p>The valves follow a change of the supply temperature within about 2 s, or within one
<code>step</code> if <code>sampled</code> is set. What they take too much meanwhile, they take less
afterwards. So the model makes no algebraic loop with your plant, and the total heat stays right.</p>
<p>With <code>sampled</code> or long fixed steps, the valves also fetch later some heat that an
instantaneous heater was too weak to give. <code>EUnmet</code> is then too low, so judge such a
heater with variable steps and without <code>sampled</code>.</p>
<p>The circulation loss does not pass the ports. Take <code>QCirculation_flow</code> from your store
as a heat flow, as <a href=\"modelica://$package.Examples.BlockOfFlats\">BlockOfFlats</a> does.</p>
</html>"));
end Tap;

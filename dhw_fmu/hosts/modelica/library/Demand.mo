within $package;
block Demand "The hot water that one or many households draw"
  extends Internal.Settings;
  parameter Modelica.Units.SI.Temperature TSupply = $supply_k
    "Temperature of the hot supply; it acts only on the output mSupply_flow"
    annotation (Dialog(group="Mixing valve"));

  Modelica.Blocks.Interfaces.RealOutput V_flow(
    final quantity="VolumeFlowRate", final unit="m3/s", displayUnit="l/min")
    "Volume flow at the tap"
    annotation (Placement(transformation(extent={{100,80},{120,100}})));
  Modelica.Blocks.Interfaces.RealOutput m_flow(
    final quantity="MassFlowRate", final unit="kg/s")
    "Mass flow at the tap, at 1 kg/l"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Modelica.Blocks.Interfaces.RealOutput TTap(
    final quantity="ThermodynamicTemperature", final unit="K", displayUnit="degC")
    "Tap temperature"
    annotation (Placement(transformation(extent={{100,20},{120,40}})));
  Modelica.Blocks.Interfaces.RealOutput TCold(
    final quantity="ThermodynamicTemperature", final unit="K", displayUnit="degC")
    "Cold-water temperature"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Modelica.Blocks.Interfaces.RealOutput Q_flow(
    final quantity="Power", final unit="W")
    "Heat flow from the cold to the tap temperature"
    annotation (Placement(transformation(extent={{100,-40},{120,-20}})));
  Modelica.Blocks.Interfaces.RealOutput mSupply_flow(
    final quantity="MassFlowRate", final unit="kg/s")
    "Mass flow that a mixing valve takes from a supply at TSupply"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  Modelica.Blocks.Interfaces.RealOutput QCirculation_flow(
    final quantity="Power", final unit="W")
    "Heat loss of the circulation, which is not part of Q_flow"
    annotation (Placement(transformation(extent={{100,-100},{120,-80}})));
  output Modelica.Units.SI.MassFlowRate mPart_flow[Internal.nTemperatures]
    "The part of m_flow at each tap temperature";
  output Modelica.Units.SI.Temperature TPart[Internal.nTemperatures]
    "The tap temperature of each part";

protected
  constant Integer n = Internal.nTemperatures;
  constant String files[$presets] = {
$files};
  constant Modelica.Units.SI.SpecificHeatCapacity cp = 4186.8;
  constant Modelica.Units.SI.Time early = 1e-3 "So that a step which ends at a change finds it due";
  parameter Modelica.Units.SI.Time tFirst(fixed=false) "Start of the first step";
  Internal.Year year = Internal.Year(Internal.chosen(files, Integer(preset)), getInstanceName(),
    households, litresPerHousehold, circulationLossPerHousehold, seed, seedFromName, step, TSupply,
    use_TTapSet, TTapSet, use_TColdSet and not use_TCold_in, TColdSet,
    preset <> Preset.own or $own_counts_households);
  discrete Modelica.Units.SI.Time tNext(start=0, fixed=true) "When the outputs change next";
  discrete Modelica.Units.SI.Temperature TColdYear "TCold without the input";
  discrete Modelica.Units.SI.HeatFlowRate QYear_flow "Q_flow without the input";
  discrete Modelica.Units.SI.MassFlowRate mSupplyYear_flow "mSupply_flow without the input";
  Modelica.Blocks.Interfaces.RealInput TCold_internal(final unit="K")
    "TCold_in, where that exists";
  Boolean due[2](each start=false, each fixed=true) "It is time to look up the outputs";

initial equation
  tFirst = floor(time/step)*step;

equation
  if sampled then
    // Two clocks take turns, as OpenModelica's FMUs miss the next tick of a single one.
    due = {sample(tFirst, 2*step), sample(tFirst + step, 2*step)};
  else
    // The first form is a time event. OpenModelica finds it late, by a share of the time since
    // 1 January, and so needs the second.
    due = {time >= pre(tNext) - 2*early, time - pre(tNext) >= -early};
  end if;
  when {initial(), due[1], due[2]} then
    (tNext, m_flow, TTap, TColdYear, QYear_flow, mSupplyYear_flow, QCirculation_flow, mPart_flow,
      TPart) = Internal.valuesAt(year, time);
    assert(initial() or time - pre(tNext) < step/1000, getInstanceName() +
      ": the flow was changed " + String(time - pre(tNext)) + " s too late, so the litres would " +
      "be wrong. In a co-simulation FMU, set sampled = true and export it again. Or let the " +
      "solver take fixed steps that divide " + String(step) + " s.");
  end when;
  V_flow = m_flow/1000;

  connect(TCold_in, TCold_internal);
  if use_TCold_in then
    TCold = TCold_internal;
    assert(noEvent(TCold > 253.15 and TCold < 373.15), getInstanceName() +
      ": TCold_in is " + String(TCold) + ", but must be water in kelvin. 10 degC is 283.15 K.");
    Q_flow = sum(mPart_flow[i]*cp*max(0, TPart[i] - TCold) for i in 1:n);
    mSupply_flow = sum(mPart_flow[i]*max(0, TPart[i] - TCold)/
      max(1e-6, max(TSupply, TPart[i]) - TCold) for i in 1:n);
  else
    TCold_internal = TColdYear;
    // They stay discrete, so that a model can ask for change(demand.Q_flow).
    when {initial(), due[1], due[2]} then
      TCold = TColdYear;
      Q_flow = QYear_flow;
      mSupply_flow = mSupplyYear_flow;
    end when;
  end if;

  annotation (
    defaultComponentName="demand",
    Icon(graphics={
      Rectangle(
        extent={{-100,100},{100,-100}},
        lineColor={0,0,127},
        fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(
        points={{-40,86},{-40,86},{-56,56},{-78,22},{-64,-14},{-16,-14},{-2,22},{-24,56},{-40,86}},
        smooth=Smooth.Bezier,
        pattern=LinePattern.None,
        fillColor={204,51,0},
        fillPattern=FillPattern.Solid),
      Text(extent={{-94,-26},{14,-66}}, textString="%households"),
      Text(extent={{-94,-70},{14,-88}}, textString="households"),
      Text(extent={{-150,150},{150,110}}, textColor={0,0,255}, textString="%name"),
      Text(
        extent={{26,98},{96,82}},
        horizontalAlignment=TextAlignment.Right,
        textString="V"),
      Text(
        extent={{26,68},{96,52}},
        horizontalAlignment=TextAlignment.Right,
        textString="m"),
      Text(
        extent={{26,38},{96,22}},
        horizontalAlignment=TextAlignment.Right,
        textString="TTap"),
      Text(
        extent={{26,8},{96,-8}},
        horizontalAlignment=TextAlignment.Right,
        textString="TCold"),
      Text(
        extent={{26,-22},{96,-38}},
        horizontalAlignment=TextAlignment.Right,
        textString="Q"),
      Text(
        extent={{26,-52},{96,-68}},
        horizontalAlignment=TextAlignment.Right,
        textString="mSupply"),
      Text(
        extent={{26,-82},{96,-98}},
        horizontalAlignment=TextAlignment.Right,
        textString="QCirc")}),
    Documentation(info="<html>
<p>This block generates a year of draws when the simulation starts. Its outputs are constant between
events, so the solver gets every litre.</p>
<p>The flows are those of the mixed water at the tap. A store that is hotter than the tap gives less
water: use <code>mSupply_flow</code> if its temperature is constant, and
<a href=\"modelica://$package.Tap\">Tap</a> if it is not. Water has 1 kg/l and 4186.8 J/(kg K)
here. Without a draw, <code>TTap</code> is the highest tap temperature of the model.</p>
<p>The <a href=\"modelica://$package.UsersGuide\">user's guide</a> explains time and seeds.</p>
</html>"));
end Demand;

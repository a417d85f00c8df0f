[setUpFront, setUpPinned, setUpRoutes, setUpProperties, drawLeadSection].forEach(guarded);
setPins(data.pins.map((id, at) => newPin(indexOfId(id), PIN_COLOURS[at % PIN_COLOURS.length])));
data.charts.forEach((chart) => guarded(() => drawChart(chart)));

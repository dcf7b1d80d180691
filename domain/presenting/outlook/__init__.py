"""How a forecast is shown. A method that is checked against it needs only `outlook.Outlook`."""

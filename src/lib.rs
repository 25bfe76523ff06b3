mod params;
mod problem;
mod uncertainty;

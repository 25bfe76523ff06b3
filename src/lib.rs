mod models;
mod params;
mod problem;
mod uncertainty;

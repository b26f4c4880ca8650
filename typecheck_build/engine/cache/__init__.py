"""What is kept between runs, and its byte format."""

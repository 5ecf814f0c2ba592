"""python -m tfvs"""

from tfvs.cli import main

if __name__ == "__main__":
    main()
